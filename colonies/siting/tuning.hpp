// The constants that all searches over sites share. They set speed and quality, never what is
// correct.
#pragma once

#include <cstddef>

namespace atta {

/// See site_tree.hpp.
struct TreeTuning {
  /// With more multipliers than this in open nodes, the search goes depth first.
  static constexpr std::size_t kMostNumbers = 4'000'000;
  /// A node that closed this share of its gap is bounded again rather than split.
  static constexpr double kGainToRepeat = 0.15;
};

/// See diver.hpp.
struct DiverTuning {
  /// A dive with a cutoff turns back until it has bounded so many nodes.
  static constexpr int kNodes = 8;
  /// A site is fractional if its openness is this far from 0 and from 1.
  static constexpr double kDoubt = 0.1;
  /// One more site is fixed at once for so much fractional openness.
  static constexpr double kOpennessPerDraw = 6;
};

/// See neighbourhood.hpp.
struct NeighbourhoodTuning {
  /// It has so many more closed sites than open ones.
  static constexpr int kExtraClosed = 4;
  /// Sites are ranked by lane cost, raised at random by up to this share.
  static constexpr double kLaneNoise = 0.5;
  /// The share around two customers, between which capacity can then move.
  static constexpr double kShareWithTwoCentres = 0.3;
  /// The share of dives in which one site is forced to open or close.
  static constexpr double kShareForced = 0.8;
  /// A closed site's heuristic is its openness plus appeal × exp(−decay × reduced cost / gap).
  static constexpr double kClosedSiteAppeal = 0.3;
  static constexpr double kAppealDecay = 5;
};

/// See population.hpp.
struct PopulationTuning {
  /// A plan is replaced after so many ants without gain for each open site, plus so many.
  static constexpr int kPatienceForEachSite = 8;
  static constexpr int kLeastPatience = 20;
};

}  // namespace atta
