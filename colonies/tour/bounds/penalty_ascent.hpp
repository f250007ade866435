#pragma once

#include <span>
#include <vector>

#include "colonies/tour/model/change.hpp"
#include "colonies/tour/model/neighbour_lists.hpp"

namespace atta::tour {

/// Node penalties that follow the subgradient of a Held-Karp bound, with momentum.
///
/// A cluster far from the rest needs penalties as large as the gap, which its nodes would take
/// thousands of steps to reach. So each cluster of the single-linkage hierarchy also moves as one,
/// by its total excess degree, in steps as wide as the moat around it.
class PenaltyAscent {
 public:
  /// `tree` is short and joins all nodes. The `nearest` arcs give the scale for single nodes.
  PenaltyAscent(const Metric& metric, std::span<const Edge> tree, const NeighbourLists& nearest,
                std::vector<Length> penalties);

  const std::vector<Length>& penalties() const { return penalties_; }
  /// `excess` is each node's degree less that which it has in a tour.
  void advance(std::vector<int> excess, double pace);

 private:
  /// The nodes come first, and each cluster before its parent.
  struct Cluster {
    int parent = 0;
    Length formed_at = 0;
    double step = 0;
    double velocity = 0;
  };

  Length limit_;
  std::vector<Length> penalties_;
  std::vector<Cluster> clusters_;
};

}  // namespace atta::tour
