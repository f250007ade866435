#pragma once

// How an ant chooses the suppliers of one order, on the CPU or a GPU.

#include <algorithm>

#include "colonies/core/portable.hpp"
#include "colonies/purchasing/instance.hpp"

namespace atta::purchasing {

/// The cost of an item from a supplier that does not offer it.
inline constexpr Cents kNotOffered = std::int64_t{1} << 60;

/// One order at one trade-off, at which each item is worth some cents. An ant wants the suppliers
/// whose fees, with each item at the lesser of its worth and its cost, come to the least.
struct Errand {
  int row = 0;  ///< of the trails
  int first_item = 0;
  int items = 0;
  std::vector<Cents> worths;
};

/// Draws suppliers until a few in a row do not pay their fee. The ant has
///   `draw()`: a supplier not drawn before, or −1;
///   `saving(supplier)`: on the items, less its fee;
///   `take(supplier)`.
/// Returns what it saves in all.
template <class Ant>
ATTA_PORTABLE Cents draw_shortlist(Ant& ant) {
  constexpr int kPatience = 4;
  Cents total = 0;
  for (int refused = 0; refused < kPatience; ++refused) {
    const int supplier = ant.draw();
    if (supplier < 0) break;
    const Cents saving = ant.saving(supplier);
    if (saving <= 0) continue;
    ant.take(supplier);
    total += saving;
    refused = -1;
  }
  return total;
}

}  // namespace atta::purchasing
