#pragma once

#include <optional>

#include "colonies/core/deadline.hpp"
#include "colonies/tour/bounds/arborescence.hpp"
#include "colonies/tour/model/neighbour_lists.hpp"

namespace atta::tour {

/// What the duals of a sparse graph's 1-arborescence say of all arcs. An arc's reduced length is
///     c_ij + π_i − Σ y_S  over the sets S that it enters.
struct ArcPrices {
  /// Proved for all tours: each node's dual is lowered until no arc into it is negative.
  Length bound = 0;
  /// The arcs of least reduced length out of each node.
  NeighbourLists cheapest;
  std::vector<Length> reduced_lengths;  ///< in the same layout
  /// The most negative arc into each node that has one.
  std::vector<Edge> missing;
};

/// Takes n² steps. Empty if the deadline passes.
std::optional<ArcPrices> price_arcs(const Metric& metric, std::span<const Length> penalties,
                                    const OneArborescence& tree, int width,
                                    const Deadline& deadline, int threads);

}  // namespace atta::tour
