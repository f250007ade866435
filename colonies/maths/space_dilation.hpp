#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/core/deadline.hpp"

namespace atta {

struct SpaceDilationTuning {
  /// The first step's length, as a share of the function's value over √n.
  static constexpr double kFirstStep = 0.001;
  /// Steps grow by this factor after each so many along one line.
  static constexpr double kGrowth = 1.1;
  static constexpr int kStepsToGrow = 3;
  /// The factor by which steps across a ridge shrink.
  static constexpr double kContraction = 0.5;
};

/// Gives its value at a point, and sets a subgradient.
using ConcaveFunction =
    std::function<double(const std::vector<double>& point, std::vector<double>& subgradient)>;

/// Shor's r-algorithm. It steps along B·Bᵀ·g until the function falls, and then contracts B along
/// the difference of the last two subgradients g, which lies across a ridge. So it follows ridges
/// on which plain subgradient steps stall. B starts as the diagonal of the roots of `scales`, and
/// takes n² numbers. `point` becomes the best of so many evaluations, the first of which is at it.
void space_dilation_ascent(const ConcaveFunction& function, std::vector<double>& point,
                           std::span<const double> scales, int evaluations,
                           const Deadline& deadline);

}  // namespace atta
