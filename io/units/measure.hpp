#pragma once

#include "io/units/vocabulary.hpp"

namespace atta::io {

/// What the numbers of a column stand for, and so which units they may have.
struct Measure {
  enum Per : std::uint8_t { kWhole, kUnit, kTrip };

  Dimension of = Dimension::kNone;
  Per per = kWhole;
  double per_time = 0;  ///< the exponent: 1 for a rate, and ½ for the deviation of one
  /// Without a period of its own it has that of the demand, whatever other columns state.
  bool follows_demand = false;
  /// Its quantities are of products that each have their own unit, so those are not converted.
  bool counts_products = false;
};

inline constexpr Measure kStock{Dimension::kQuantity};
inline constexpr Measure kThroughput{Dimension::kQuantity, Measure::kWhole, 1};
inline constexpr Measure kDeviation{Dimension::kQuantity, Measure::kWhole, 0.5};
inline constexpr Measure kOneOffCost{Dimension::kMoney};
inline constexpr Measure kRunningCost{Dimension::kMoney, Measure::kWhole, 1};
inline constexpr Measure kCostOfDemand{Dimension::kMoney, Measure::kWhole, 1, true};
inline constexpr Measure kUnitPrice{Dimension::kMoney, Measure::kUnit};
inline constexpr Measure kTripPrice{Dimension::kMoney, Measure::kTrip};
inline constexpr Measure kHoldingPrice{Dimension::kMoney, Measure::kUnit, 1};
/// It may also be a time or a cost.
inline constexpr Measure kDistance{Dimension::kLength};
inline constexpr Measure kDuration{Dimension::kTime};

}  // namespace atta::io
