#pragma once

#include <array>
#include <optional>
#include <vector>

#include "colonies/tour/model/change.hpp"
#include "colonies/tour/model/kd_tree.hpp"
#include "colonies/tour/model/metric.hpp"
#include "colonies/tour/model/neighbour_lists.hpp"
#include "colonies/trails/open_set.hpp"

namespace atta::tour {

/// Answers which nodes are cheap to reach, by link cost: through a k-d tree for coordinates, and by
/// scanning rows otherwise. With noise, the tree's answers are approximate.
class Proximity {
 public:
  /// The metric must outlive this.
  explicit Proximity(const Metric& metric);

  /// Null if rows are scanned.
  const KdTree* tree() const { return tree_ ? &*tree_ : nullptr; }

  bool is_exact() const { return !tree_ || metric_->symmetric(); }

  /// `width` is at most n − 1.
  NeighbourLists nearest(int width, int threads) const;

  /// An arc from every node to the nearest in each quadrant around it; these reach across the gaps
  /// between clusters. Empty without a tree.
  std::vector<Edge> nearest_by_quadrant(int threads) const;

  /// The nearest of the `open_count` > 0 open nodes; among equals, the first.
  int nearest_open(int from, const OpenSet& open, int open_count) const;

 private:
  /// −1 for an empty quadrant.
  std::array<int, 4> quadrant_neighbours(int from) const;

  const Metric* metric_;
  std::optional<KdTree> tree_;
};

/// For each node, the `width` others with the shortest arcs from it, potentials included.
/// Takes n² steps.
NeighbourLists shortest_arcs(const Metric& metric, int width, int threads);

}  // namespace atta::tour
