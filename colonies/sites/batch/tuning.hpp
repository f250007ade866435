// The tuning constants of batches. They set speed and quality, never what is correct.
#pragma once

namespace atta::sites {

struct BatchTuning {
  /// A study needs so many situations to gain by batches.
  static constexpr int kLeastSituations = 100;
  /// A design's prices are found at two temperatures, with so many evaluations at each. These and
  /// all other costs here are shares of the usual cost of a unit, or of a mean customer.
  static constexpr float kFirstTemperature = 0.03F;
  static constexpr float kLastTemperature = 0.004F;
  static constexpr int kEvaluations = 16;
  /// A plan is annealed in so many sweeps over the customers, from this heat to none.
  static constexpr int kSweeps = 100;
  static constexpr float kHeat = 0.01F;
  /// A customer is tried if another site is dearer for it by no more than this.
  static constexpr float kMostRegret = 0.2F;
  /// A unit of excess costs its site's price and at least this more, which changes by these
  /// factors after each sweep.
  static constexpr float kLeastPenalty = 0.02F;
  static constexpr float kPenaltyGrowth = 1.4F;
  static constexpr float kPenaltyDecay = 0.95F;
  /// The jobs of one launch have up to so much memory.
  static constexpr double kBytesOfALaunch = 64e6;
};

}  // namespace atta::sites
