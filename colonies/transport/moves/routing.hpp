#pragma once

// How an ant builds a plan (Panicker, Vanga and Sridharan 2013, section 4.4).

#include <algorithm>

#include "colonies/core/random.hpp"

namespace atta::transport {

/// Takes the retailers in random order. Each draws a sender, and a distributor draws plants, until
/// the demand is met. False if the ant runs into a dead end. The ant has
///   `left(place)`: what a sender still has, or a retailer needs;
///   `retailer(turn, other)`: swaps two places in its order, and gives the first;
///   `draw(place, retailer)`: a sender to that place with something left, or −1;
///   `ship(from, to, amount)`, which takes the amount from what `from` has left;
///   `close(place)`, which leaves it nothing.
template <class Ant>
bool route(int plants, int senders, int retailers, Ant& ant, Random& random) {
  for (int turn = 0; turn < retailers; ++turn) {
    const int retailer = senders + ant.retailer(turn, turn + random.below(retailers - turn));
    for (double need = ant.left(retailer); need > 0;) {
      const int sender = ant.draw(retailer, retailer);
      if (sender < 0) return false;
      const double wanted = std::min(need, ant.left(sender));
      double brought = sender < plants ? wanted : 0;
      while (brought < wanted) {
        const int plant = ant.draw(sender, retailer);
        if (plant < 0) break;
        const double amount = std::min(wanted - brought, ant.left(plant));
        ant.ship(plant, sender, amount);
        brought += amount;
      }
      ant.ship(sender, retailer, brought);
      if (brought < wanted) ant.close(sender);
      need -= brought;
    }
  }
  return true;
}

}  // namespace atta::transport
