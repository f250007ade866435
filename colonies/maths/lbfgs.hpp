#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/maths/climb.hpp"

namespace atta {

/// See Climb::units.
std::vector<double> units_by(std::vector<double> curvatures);

/// A Climb with its memory on the host.
class HostClimb {
 public:
  /// The units must outlive this.
  HostClimb(std::span<const double> units, int unbounded);
  HostClimb(const HostClimb&) = delete;
  HostClimb& operator=(const HostClimb&) = delete;

  void begin(std::span<const double> start, const ClimbLimits& limits);
  void advance(double value, std::span<const double> gradient);

  const Climb::State& state() const { return state_; }
  std::span<const double> trial() const {
    return {view_.trial(), static_cast<std::size_t>(view_.size)};
  }
  std::span<const double> point() const {
    return {view_.point(), static_cast<std::size_t>(view_.size)};
  }

 private:
  Climb::State state_;
  std::vector<double> doubles_;
  std::vector<float> floats_;
  Climb view_;
};

/// A smooth concave function, some of whose variables may not be negative.
struct ConcaveProblem {
  /// Returns the value, and fills in the gradient.
  std::function<double(std::span<const double> point, std::span<double> gradient)> evaluate;
  std::vector<double> curvatures;  ///< about the size of each second derivative; above 0
  int unbounded = 0;               ///< so many variables come first that may be negative
};

/// Maximises from a point with that value and gradient. The last evaluation is at the point that it
/// leaves.
void climb(const ConcaveProblem& problem, std::vector<double>& point, double value,
           std::vector<double> gradient, const ClimbLimits& limits, const Deadline& deadline);

}  // namespace atta
