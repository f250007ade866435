#include "colonies/maths/lbfgs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <numeric>

namespace atta {
namespace {

constexpr std::size_t kRememberedSteps = 8;

/// In eight running sums, so that it compiles to vector code with one order on all machines.
double dot(const std::vector<float>& a, const std::vector<float>& b) {
  std::array<double, 8> sums{};
  std::size_t index = 0;
  for (; index + sums.size() <= a.size(); index += sums.size()) {
    for (std::size_t lane = 0; lane < sums.size(); ++lane)
      sums[lane] += a[index + lane] * b[index + lane];
  }
  for (; index < a.size(); ++index) sums[0] += a[index] * b[index];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

void add_multiple(double factor, const std::vector<float>& from, std::vector<float>& to) {
  for (std::size_t index = 0; index < to.size(); ++index)
    to[index] += static_cast<float>(factor) * from[index];
}

/// The last few steps, and how the gradient fell over each.
class StepMemory {
 public:
  bool empty() const { return steps_.empty(); }
  void clear() { steps_.clear(); }

  void add(std::vector<float> move, std::vector<float> fall) {
    const double product = dot(move, fall);
    const double squares = dot(fall, fall);
    if (!(product > 1e-8 * squares && squares > 0)) return;
    scale_ = product / squares;
    if (steps_.size() == kRememberedSteps) steps_.pop_back();
    steps_.push_front({std::move(move), std::move(fall), product});
  }

  /// Turns a gradient into a quasi-Newton step.
  void apply(std::vector<float>& direction) const {
    std::array<double, kRememberedSteps> shares{};
    for (std::size_t age = 0; age < steps_.size(); ++age) {
      shares[age] = dot(steps_[age].move, direction) / steps_[age].product;
      add_multiple(-shares[age], steps_[age].fall, direction);
    }
    for (float& part : direction) part *= static_cast<float>(scale_);
    for (std::size_t age = steps_.size(); age-- > 0;)
      add_multiple(shares[age] - dot(steps_[age].fall, direction) / steps_[age].product,
                   steps_[age].move, direction);
  }

 private:
  struct Step {
    std::vector<float> move;
    std::vector<float> fall;
    double product;
  };

  std::deque<Step> steps_;
  double scale_ = 1;
};

}  // namespace

void climb(const ConcaveProblem& problem, std::vector<double>& point, const ClimbLimits& limits,
           const Deadline& deadline) {
  constexpr double kSufficientRise = 1e-4;
  constexpr int kMostHalvings = 12;
  constexpr std::size_t kWindow = 10;
  const std::size_t size = point.size();
  std::vector<double> gradient(size);
  std::vector<double> values{problem.evaluate(point, gradient)};
  // The memory works in units in which every curvature, and the value, is about 1.
  const double magnitude = std::abs(values[0]) + 1e-100;
  std::vector<double> units(size);
  for (std::size_t index = 0; index < size; ++index)
    units[index] = std::sqrt(magnitude / problem.curvatures[index]);
  const auto is_held = [&](std::size_t index) {
    return index >= problem.unbounded && point[index] <= 0 && gradient[index] <= 0;
  };

  StepMemory memory;
  std::vector<double> trial(size);
  std::vector<double> next_gradient(size);
  std::vector<float> direction(size);
  bool is_at_point = true;
  for (int evaluations = 1;
       evaluations < limits.evaluations && values.back() < limits.enough && !deadline.expired();) {
    if (values.size() > kWindow &&
        values.back() - values[values.size() - 1 - kWindow] < limits.least_gain)
      break;
    for (std::size_t index = 0; index < size; ++index)
      direction[index] =
          is_held(index) ? 0 : static_cast<float>(gradient[index] * units[index] / magnitude);
    memory.apply(direction);
    is_at_point = false;
    double value = 0;
    double length = 1;
    for (int tries = 0; tries < kMostHalvings && !is_at_point; ++tries) {
      double promised = 0;
      for (std::size_t index = 0; index < size; ++index) {
        trial[index] =
            point[index] + (is_held(index) ? 0 : length * direction[index] * units[index]);
        if (index >= problem.unbounded) trial[index] = std::max(trial[index], 0.0);
        promised += gradient[index] * (trial[index] - point[index]);
      }
      value = problem.evaluate(trial, next_gradient);
      ++evaluations;
      const double rise = value - values.back();
      is_at_point = rise > 0 && rise >= kSufficientRise * promised;
      // To the top of the parabola through what is known.
      length *= promised > 0 && promised > rise
                    ? std::clamp(promised / (promised - rise) / 2, 0.1, 0.5)
                    : 0.3;
    }
    if (!is_at_point && memory.empty()) break;
    if (!is_at_point) {
      memory.clear();
      continue;
    }
    std::vector<float> move(size);
    std::vector<float> fall(size);
    for (std::size_t index = 0; index < size; ++index) {
      if (trial[index] == point[index]) continue;
      move[index] = static_cast<float>((trial[index] - point[index]) / units[index]);
      fall[index] =
          static_cast<float>((gradient[index] - next_gradient[index]) * units[index] / magnitude);
    }
    memory.add(std::move(move), std::move(fall));
    point.swap(trial);
    gradient.swap(next_gradient);
    values.push_back(value);
  }
  if (!is_at_point) problem.evaluate(point, gradient);
}

}  // namespace atta
