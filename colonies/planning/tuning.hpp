// The tuning constants of the search for designs. They set speed and quality, never what is
// correct.
#pragma once

namespace atta::planning {

/// See relaxation.hpp.
struct RelaxationTuning {
  /// Subgradient iterations between two proved bounds.
  static constexpr int kBatch = 50;
  /// The first so many iterations go to a BatchAscent if there is one, with a proof after each so
  /// many.
  static constexpr int kRoughIterations = 600;
  static constexpr int kRoughBatch = 200;
  /// Batches before the first ants.
  static constexpr int kFirstBatches = 4;
  /// The first step, as a share of that which would reach the aim, and the iteration by which it
  /// has halved.
  static constexpr double kFirstStep = 0.2;
  static constexpr double kHalvingAge = 800;
  /// The running mean is over about the last 1 / kRecency of the iterations.
  static constexpr double kRecency = 10;
  /// The ascent ends when so many iterations, and a third of all, have had no batch that closed
  /// this share of the gap.
  static constexpr int kPatience = 300;
  static constexpr double kLeastGain = 0.001;
  /// The share of the last direction that a step keeps.
  static constexpr double kDeflection = 0.7;
  /// The step of a site's surcharge, against that which its customers' multipliers make together.
  static constexpr double kSurchargeStep = 1;
  /// The least weight of an iteration in a site's openness.
  static constexpr double kAveraging = 0.02;
  /// Longer plans share multipliers among neighbouring periods.
  static constexpr int kMostNodes = 100;
};

/// See design_search.hpp.
struct DesignSearchTuning {
  /// In a round.
  static constexpr int kAnts = 24;
  /// The share of them that round the relaxation; the others change the best designs.
  static constexpr double kShareOfRounders = 0.2;
  /// How often each kind of ant may draw, until it has designs that are worth a trial.
  static constexpr int kRoundings = 4;
  static constexpr int kDraws = 30;
  /// While a round's ants gain this share by estimates alone, real costings wait.
  static constexpr double kClearGain = 2e-4;
  /// A wave takes no more ants' requests once it has so many.
  static constexpr int kWave = 48;
  /// Or among many situations, so many waves cost a design in all.
  static constexpr int kWavesForADesign = 8;
  /// The designs that stay in the pool beside those in use.
  static constexpr int kSpareDesigns = 24;
  /// A quick costing is expected to improve by at most this share.
  static constexpr double kMostExpectedGain = 0.003;
  /// Each doubling of so many rounds without new designs allows one more step of effort.
  static constexpr int kRoundsForEffort = 4;
  static constexpr int kMostEffort = 12;
  /// Colonies propose designs at the start, and after each so many rounds without new ones.
  static constexpr int kRoundsForColonies = 8;
  static constexpr int kColonies = 4;
  static constexpr int kColonyIterations = 4;
  /// The share of a site's trail that a round keeps.
  static constexpr double kPersistence = 0.9;
  /// The least trail and the least openness, as ants see them.
  static constexpr double kLeastAppeal = 0.1;
  /// Of a timed search: for the bound; and for the assignments of the best designs, on the way and
  /// again at the end.
  static constexpr double kShareForBound = 0.35;
  static constexpr double kShareForPolish = 0.2;
  /// Costings of designs outside the pool are dropped beyond so many bytes.
  static constexpr double kBookBytes = 256e6;
};

/// See enumeration.hpp.
struct EnumerationTuning {
  static constexpr int kMostSites = 12;
  /// Sets × states, and sets × sites × the objective's stages.
  static constexpr double kMostCells = 1e6;
  static constexpr double kMostWork = 2e7;
  /// In a round.
  static constexpr int kWaves = 40;
};

}  // namespace atta::planning
