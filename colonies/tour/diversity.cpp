#include "colonies/tour/diversity.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace atta::tour {

double entropy_loss(const Change& change, const Trails& trails, int tours, bool symmetric) {
  const auto users = [&](Edge edge) {
    for (int way = 0; way < (symmetric ? 2 : 1); ++way, std::swap(edge.a, edge.b)) {
      const int slot = trails.table().slot_of(edge.a, edge.b);
      if (slot >= 0) return tours * (trails.row(edge.a)[slot] - kUnusedTrail) / (1 - kUnusedTrail);
    }
    return 0.0F;
  };
  // One more user raises c·ln c by about 1 + ln(c + 0.4), and the ones cancel.
  const auto commonness = [](float other_users) {
    return std::log(std::max(other_users, 0.0F) + 0.4);
  };
  double loss = 0;
  for (const Edge edge : change.added) loss += commonness(users(edge));
  for (const Edge edge : change.removed) loss -= commonness(users(edge) - 1);
  return loss;
}

}  // namespace atta::tour
