#pragma once

#include <cmath>
#include <cstddef>

#include "colonies/core/portable.hpp"
#include "colonies/core/solution.hpp"

namespace atta {

struct ClimbLimits {
  int evaluations = 100;
  double enough = kInfinity;  ///< a value
  double least_gain = 0;      ///< in ten steps
};

/// Projected L-BFGS (Nocedal 1980) on a smooth concave function, as a view of its memory. Its
/// owner evaluates `trial()` and calls `advance` until it is done, so that many can go in step. See
/// core/warp.hpp for the Warp.
struct Climb {
  static constexpr int kRememberedSteps = 8;
  static constexpr int kSlots = kRememberedSteps + 1;
  static constexpr int kWindow = 10;
  /// For each variable.
  static constexpr std::size_t kDoubles = 3;
  static constexpr std::size_t kFloats = 1 + 2 * kSlots;

  struct State {
    ClimbLimits limits;
    bool is_done = false;
    int evaluations = 0;
    double value = 0;  ///< at `point()`
    int steps = 0;
    int tries = 0;       ///< of the present step
    int remembered = 0;  ///< steps, in the slots before `free_slot`
    int free_slot = 0;
    double magnitude = 1;
    double length = 1;
    double scale = 1;
    double products[kSlots]{};
    double values[kWindow]{};

    /// Over the last steps.
    ATTA_PORTABLE double recent_gain() const {
      return value - values[steps < kWindow ? 0 : steps % kWindow];
    }
  };

  int size;
  int unbounded;        ///< so many variables come first that may be negative
  const double* units;  ///< 1 over the square root of each second derivative, roughly
  State* state;
  double* doubles;
  float* floats;

  /// At first, the start.
  ATTA_PORTABLE double* trial() const { return doubles; }
  /// The best so far. It follows the trial in `doubles`.
  ATTA_PORTABLE double* point() const { return doubles + size; }

  /// Takes the value at the trial, and `slope(index)` there.
  template <class Warp, class Slope>
  ATTA_PORTABLE void advance(double value, const Slope& slope) const {
    constexpr double kSufficientRise = 1e-4;
    constexpr int kMostTries = 12;
    State own = *state;
    const bool is_first = ++own.evaluations == 1;
    const double rise = value - own.value;
    const double promised = is_first ? 0 : Warp::real_sum(size, [&](int index) {
      return gradient()[index] * (trial()[index] - point()[index]);
    });
    if (is_first || (rise > 0 && rise >= kSufficientRise * promised)) {
      if (is_first) own.magnitude = fabs(value) + 1e-100;
      accept<Warp>(own, value, slope);
    } else if (++own.tries < kMostTries) {
      // To the top of the parabola through what is known.
      own.length *= promised > 0 && promised > rise
                        ? portable::clamp(promised / (promised - rise) / 2, 0.1, 0.5)
                        : 0.3;
    } else {
      own.is_done = own.remembered == 0 || own.evaluations >= own.limits.evaluations;
      own.remembered = own.tries = 0;
    }
    if (!own.is_done) {
      if (own.tries == 0) choose_direction<Warp>(own);
      const double length = own.length * sqrt(own.magnitude);
      Warp::each(size, [&](int index) {
        const double next = point()[index] + length * direction()[index] * units[index];
        trial()[index] = index >= unbounded && next < 0 ? 0 : next;
      });
    }
    Warp::once([&] { *state = own; });
  }

 private:
  ATTA_PORTABLE double* gradient() const { return doubles + std::size_t{2} * size; }
  // These are in units in which every curvature, and the value, is about 1.
  ATTA_PORTABLE float* direction() const { return floats; }
  ATTA_PORTABLE float* move(int slot) const {
    return floats + std::size_t{1} * size * (1 + 2 * slot);
  }
  ATTA_PORTABLE float* fall(int slot) const { return move(slot) + size; }

  template <class Warp>
  ATTA_PORTABLE double dot(const float* a, const float* b) const {
    return Warp::real_sum(size, [=](int index) { return a[index] * b[index]; });
  }

  template <class Warp, class Slope>
  ATTA_PORTABLE void accept(State& own, double value, const Slope& slope) const {
    const bool is_first = own.evaluations == 1;
    const double per_unit = 1 / sqrt(own.magnitude);
    float* moved = move(own.free_slot);
    float* fallen = fall(own.free_slot);
    Warp::each(size, [&](int index) {
      const double next = slope(index);
      const double step = is_first ? 0 : trial()[index] - point()[index];
      moved[index] = static_cast<float>(step * per_unit / units[index]);
      fallen[index] =
          step == 0 ? 0 : static_cast<float>((gradient()[index] - next) * units[index] * per_unit);
      point()[index] = trial()[index];
      gradient()[index] = next;
    });
    const double product = dot<Warp>(moved, fallen);
    if (const double squares = dot<Warp>(fallen, fallen); product > 1e-8 * squares && squares > 0) {
      own.scale = product / squares;
      own.products[own.free_slot] = product;
      own.free_slot = (own.free_slot + 1) % kSlots;
      own.remembered += own.remembered < kRememberedSteps ? 1 : 0;
    }
    double& earlier = own.values[own.steps % kWindow];
    own.is_done = own.evaluations >= own.limits.evaluations || !(value < own.limits.enough) ||
                  (own.steps >= kWindow && value - earlier < own.limits.least_gain);
    own.value = earlier = value;
    ++own.steps;
    own.tries = 0;
  }

  /// The quasi-Newton step, by the two-loop recursion.
  template <class Warp>
  ATTA_PORTABLE void choose_direction(State& own) const {
    float* way = direction();
    const auto is_held = [&](int index) {
      return index >= unbounded && point()[index] <= 0 && gradient()[index] <= 0;
    };
    const auto add_multiple = [&](double factor, const float* from) {
      Warp::each(size, [=](int index) { way[index] += static_cast<float>(factor) * from[index]; });
    };
    const auto slot_at = [&](int age) { return (own.free_slot + kSlots - 1 - age) % kSlots; };
    const double per_unit = 1 / sqrt(own.magnitude);
    Warp::each(size, [&](int index) {
      way[index] =
          is_held(index) ? 0 : static_cast<float>(gradient()[index] * units[index] * per_unit);
    });
    double shares[kRememberedSteps]{};
    for (int age = 0; age < own.remembered; ++age) {
      shares[age] = dot<Warp>(move(slot_at(age)), way) / own.products[slot_at(age)];
      add_multiple(-shares[age], fall(slot_at(age)));
    }
    Warp::each(size,
               [=, scale = static_cast<float>(own.scale)](int index) { way[index] *= scale; });
    for (int age = own.remembered; age-- > 0;)
      add_multiple(shares[age] - dot<Warp>(fall(slot_at(age)), way) / own.products[slot_at(age)],
                   move(slot_at(age)));
    Warp::each(size, [&](int index) { way[index] = is_held(index) ? 0 : way[index]; });
    own.length = 1;
  }
};

}  // namespace atta
