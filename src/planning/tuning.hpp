// How plans and designs share out their time. These set speed and quality, never what is correct.
#pragma once

#include <array>
#include <cstdint>

namespace atta::planning {

/// See look_ahead.hpp.
struct PlanTuning {
  /// When these parts of a timed plan end, as shares of its time. The second of each pair is for a
  /// plan with drift or `reassign`, which searches again in each period of each path.
  static constexpr std::array kMyopicEnd{0.15, 0.25};
  static constexpr std::array kSearchEnd{0.98, 0.55};
  static constexpr double kWalkEnd = 0.88;
  /// A period's colony stops after so many iterations without gain, unless it is told otherwise.
  static constexpr int kStall = 50;
  /// What a site that opens or closes is expected to reassign, as a share of a site's mean
  /// customers.
  static constexpr double kMovedByOpening = 0.6;
  static constexpr double kMovedByClosing = 0.8;
  /// A rolling horizon looks so many periods ahead.
  static constexpr int kRollingPeriods = 120;
  /// Batches of the ascent for a plan's or a path's bound, where nothing else runs beside it.
  static constexpr int kBoundBatches = 8;
};

/// See hedging.hpp and scenarios.hpp.
struct DesignTuning {
  /// With fewer than so many for each rank, all hold all scenarios, up to so many lanes in all.
  static constexpr int kScenariosOfARank = 8;
  static constexpr double kLanesHeldByAll = 1e7;
  /// These are shares of a timed design's time.
  static constexpr double kShareForAverage = 0.03;
  static constexpr double kSearchEnd = 0.92;
  static constexpr double kComparingEnd = 0.96;
};

/// Without a stopping rule, a search ends after so many rounds without gain.
inline constexpr std::int64_t kDefaultStall = 40;

}  // namespace atta::planning
