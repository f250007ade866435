#pragma once

#include "colonies/core/problem.hpp"

namespace atta {

/// What a search ends with.
struct Finding {
  double cost = kInfinity;
  bool is_infeasible = false;  ///< which it has proved

  static Finding of(const Colony& colony) {
    return {colony.elite().best_cost(), colony.bound().infeasible()};
  }
};

/// By the default colony on one thread in so many iterations, or with `any_will_do` to its first
/// solution.
Finding short_search(const Problem& problem, int iterations, bool any_will_do,
                     const Deadline& deadline);

/// The bound, and if it is infeasible, its reason with each of the problem's easings for which a
/// short search finds a plan.
Bound diagnosed(Bound bound, const Problem& problem, const Deadline& deadline);

}  // namespace atta
