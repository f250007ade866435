#include "colonies/maths/lbfgs.hpp"

#include <algorithm>

#include "colonies/core/warp.hpp"

namespace atta {

std::vector<double> units_by(std::vector<double> curvatures) {
  for (double& own : curvatures) own = 1 / std::sqrt(own);
  return curvatures;
}

HostClimb::HostClimb(std::span<const double> units, int unbounded)
    : doubles_(Climb::kDoubles * units.size()),
      floats_(Climb::kFloats * units.size()),
      view_{static_cast<int>(units.size()),
            unbounded,
            units.data(),
            &state_,
            doubles_.data(),
            floats_.data()} {}

void HostClimb::begin(std::span<const double> start, const ClimbLimits& limits) {
  state_ = {limits};
  std::ranges::copy(start, view_.trial());
}

void HostClimb::advance(double value, std::span<const double> gradient) {
  Climb(view_).advance<HostWarp>(value, [gradient](int index) { return gradient[index]; });
}

void climb(const ConcaveProblem& problem, std::vector<double>& point, double value,
           std::vector<double> gradient, const ClimbLimits& limits, const Deadline& deadline) {
  const std::vector<double> units = units_by(problem.curvatures);
  HostClimb own(units, problem.unbounded);
  own.begin(point, limits);
  for (own.advance(value, gradient); !own.state().is_done && !deadline.expired();
       own.advance(value, gradient))
    value = problem.evaluate(own.trial(), gradient);
  std::ranges::copy(own.point(), point.begin());
  if (own.state().evaluations == 1 || value != own.state().value) problem.evaluate(point, gradient);
}

}  // namespace atta
