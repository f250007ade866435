#pragma once

#include <optional>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/tour/metric.hpp"
#include "colonies/tour/neighbour_lists.hpp"
#include "colonies/tour/proximity.hpp"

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
  std::optional<NeighbourLists> promising;
  /// A tour made from the relaxed solution, if there is one.
  std::vector<int> tour;
};

/// The assignment problem, by shortest augmenting paths; its cycles are patched into a tour
/// (Karp 1979). n ≥ 2.
Relaxation solve_assignment(const Metric& metric, const Deadline& deadline);

/// The Held-Karp bound of a symmetric metric, by subgradient ascent on 1-trees. It ranks as many
/// arcs as `nearest` holds. n ≥ 3.
Relaxation ascend_held_karp(const Metric& metric, const Proximity& proximity,
                            const NeighbourLists& nearest, const Deadline& deadline, int threads);

}  // namespace atta::tour
