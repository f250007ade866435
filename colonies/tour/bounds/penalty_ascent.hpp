#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/core/deadline.hpp"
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

  /// A relaxed solution.
  struct Slope {
    Length bound;
    std::vector<int> excess;  ///< each node's degree less that which it has in a tour
  };
  struct Summit {
    Length bound;
    std::vector<Length> penalties;
  };
  /// Takes the steps of one of HeldKarpTuning's stages, at least one, and returns the highest.
  Summit climb_stage(const std::function<Slope(const std::vector<Length>&)>& relax,
                     const Deadline& deadline);

 private:
  void advance(std::vector<int> excess);

  /// The nodes come first, and each cluster before its parent.
  struct Cluster {
    int parent = 0;
    Length formed_at = 0;
    double step = 0;
    double velocity = 0;
  };

  Length limit_;
  double pace_ = 1;
  double decay_;
  std::vector<Length> penalties_;
  std::vector<Cluster> clusters_;
};

}  // namespace atta::tour
