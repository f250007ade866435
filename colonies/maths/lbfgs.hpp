#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/core/solution.hpp"

namespace atta {

/// A smooth concave function, some of whose variables may not be negative.
struct ConcaveProblem {
  /// Returns the value, and fills in the gradient.
  std::function<double(std::span<const double> point, std::span<double> gradient)> evaluate;
  std::vector<double> curvatures;  ///< about the size of each second derivative; above 0
  std::size_t unbounded = 0;       ///< so many variables come first that may be negative
};

struct ClimbLimits {
  int evaluations = 100;
  double enough = kInfinity;  ///< a value
  double least_gain = 0;      ///< in ten steps
};

/// Maximises by projected L-BFGS (Nocedal 1980). The last evaluation is at the point that it
/// leaves.
void climb(const ConcaveProblem& problem, std::vector<double>& point, const ClimbLimits& limits,
           const Deadline& deadline);

}  // namespace atta
