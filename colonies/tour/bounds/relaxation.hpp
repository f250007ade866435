#pragma once

#include <optional>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/tour/model/metric.hpp"
#include "colonies/tour/model/neighbour_lists.hpp"
#include "colonies/tour/model/proximity.hpp"

namespace atta::tour {

/// What a relaxed problem says about the tours of a metric without potentials. Work is capped by
/// size alone, so it is the same on every run unless the deadline cuts it short; a bound that was
/// cut short is weaker but valid.
struct Relaxation {
  std::optional<Length> bound;
  /// Dual values, for Metric::add_potentials.
  std::vector<Length> leave;
  std::vector<Length> enter;
  /// The arcs likeliest to be in a good tour, if the relaxation ranks them.
  std::optional<NeighbourLists> candidate_lists;
  /// Of those arcs, in their layout, if it ranks them by that.
  std::vector<Length> reduced_lengths;
  /// Of each node, if the assignment problem was solved.
  std::vector<int> successors;
  /// A tour made from the relaxed solution, if there is one.
  std::vector<int> tour;
};

/// The assignment relaxation, which drops the subtour constraints:
///     min Σ c_ij·x_ij  with  Σ_j x_ij = Σ_j x_ji = 1 for each i.
/// It is solved by shortest augmenting paths, and its cycles are patched into a tour (Karp 1979).
/// n ≥ 2.
Relaxation solve_assignment(const Metric& metric, const Deadline& deadline);

/// The Held-Karp bound of a symmetric metric (Held and Karp 1971), by subgradient ascent on
///     w(π) = min over 1-trees T of  c(T) + Σ π_i·(degree_T(i) − 2).
/// It ranks as many arcs as `nearest` holds, by α-nearness. n ≥ 3.
Relaxation ascend_held_karp(const Metric& metric, const Proximity& proximity,
                            const NeighbourLists& nearest, const Deadline& deadline, int threads);

/// The same for an asymmetric metric (Held and Karp 1970), by ascent on
///     w(π) = min over 1-arborescences A of  c(A) + Σ π_i·(out-degree_A(i) − 1).
/// It goes on from `start`, which may be empty, and is never worse. Where arcs cost about the same
/// both ways, the assignment falls into cycles of two nodes, and this is far stronger. It ranks
/// arcs by their reduced lengths. n ≥ 3.
Relaxation ascend_directed_held_karp(const Metric& metric, const Proximity& proximity,
                                     const NeighbourLists& nearest, Relaxation start,
                                     const Deadline& deadline, int threads);

}  // namespace atta::tour
