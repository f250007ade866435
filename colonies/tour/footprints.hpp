#pragma once

#include <span>
#include <vector>

#include "colonies/tour/change.hpp"

namespace atta::tour {

/// The arcs of a tour, in no order. Most are known by their cells in the ChoiceTable, which spares
/// a search of their rows.
struct Footprints {
  std::vector<int> cells;
  std::vector<Edge> strays;  ///< the others; the table may list these too

  static Footprints of(std::span<const int> order) {
    Footprints footprints;
    for (int from = order.back(); const int to : order) {
      footprints.strays.push_back({from, to});
      from = to;
    }
    return footprints;
  }
};

}  // namespace atta::tour
