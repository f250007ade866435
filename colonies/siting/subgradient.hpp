#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta {

/// A part of the search space, with the multipliers that bound it best so far.
struct Branch {
  std::vector<Status> statuses;
  std::vector<double> multipliers;
  double bound = -kInfinity;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& statuses& multipliers& bound;
  }
};

struct Ascent {
  double cutoff = kInfinity;  ///< it stops when the bound gets here
  int iterations = 1;
  int patience = 5;         ///< iterations without gain before steps shrink
  double step = 1;          ///< the first, as a share of that which would reach the cutoff
  double deflection = 0.7;  ///< the share of the last direction that a step keeps
};

struct SubgradientTuning {
  /// Steps shrink by this factor when the bound stalls.
  static constexpr double kShrink = 0.6;
  /// The ascent ends below this step.
  static constexpr double kLeastStep = 1e-4;
  /// A step aims at so many times the gap, or steps would die away just short of the cutoff.
  static constexpr double kOvershoot = 1.5;
  /// But at no less than this share of the bound.
  static constexpr double kLeastAim = 0.001;
  /// And at no more than this, which is also the aim without a cutoff.
  static constexpr double kMostAim = 0.05;
  /// For those, a bound counts as at least this share of the first one's size. Otherwise one that
  /// starts below zero would stall there.
  static constexpr double kLeastSize = 0.1;
  /// The least weight of an iteration in a site's openness.
  static constexpr double kLeastAveraging = 0.03;
};

/// Raises a Lagrangian bound L(λ) by deflected subgradient steps. With a subgradient g,
///     d ← deflection·d + (1 − deflection)·g,   λ ← λ + step·(aim / |d|²)·d.
/// `openness` becomes a running mean of how often each site was open. Unless the cutoff is reached,
/// the dual is left at the branch's best multipliers. It has
///   `evaluate(statuses, multipliers, iteration)`: L;
///   `opens(site)`: in the solution that gave it;
///   `deflect(multipliers, deflection)`: updates d, and gives |d|²;
///   `move(multipliers, stride)`: along d.
template <class Dual>
void subgradient_ascent(Dual& dual, Branch& branch, const Ascent& ascent,
                        std::vector<double>& openness, const Deadline& deadline) {
  using Tuning = SubgradientTuning;
  std::vector<double> multipliers = branch.multipliers;
  branch.bound = -kInfinity;
  double step = ascent.step;
  double least_size = 0;
  for (int iteration = 0, stalled = 0; iteration < ascent.iterations; ++iteration) {
    const double value = dual.evaluate(branch.statuses, multipliers, iteration);
    const double news = std::max(2.0 / (iteration + 2), Tuning::kLeastAveraging);
    for (int site = 0; site < std::ssize(openness); ++site)
      openness[site] += news * ((dual.opens(site) ? 1 : 0) - openness[site]);
    if (value > branch.bound) {
      branch.bound = value;
      branch.multipliers = multipliers;
      stalled = 0;
    } else if (++stalled >= ascent.patience) {
      step *= Tuning::kShrink;
      stalled = 0;
    }
    if (value >= ascent.cutoff) return;
    const double length = dual.deflect(multipliers, iteration == 0 ? 0 : ascent.deflection);
    if (length < 1e-9 || step < Tuning::kLeastStep || (iteration % 4 == 3 && deadline.expired()))
      break;
    if (iteration == 0) least_size = Tuning::kLeastSize * std::abs(value);
    const double size = std::max(std::abs(branch.bound), least_size) + 1e-9;
    const double aim = ascent.cutoff == kInfinity
                           ? Tuning::kMostAim * size
                           : std::clamp(Tuning::kOvershoot * (ascent.cutoff - branch.bound),
                                        Tuning::kLeastAim * size,
                                        Tuning::kMostAim * std::max(size, std::abs(ascent.cutoff)));
    dual.move(multipliers, step * aim / length);
  }
  branch.bound = dual.evaluate(branch.statuses, branch.multipliers, 0);
}

}  // namespace atta
