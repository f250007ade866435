#pragma once

#include <algorithm>
#include <utility>

#include "colonies/core/solution.hpp"

namespace atta::transport {

/// How far a colony has cooled, from 0 to 1, in seasons. Some instances want one long season, and
/// others many short ones. So seasons grow while that finds better plans, and each long one that
/// does not is followed by short ones. The last that a time limit allows is fitted to end with it.
class Cooling {
 public:
  bool season_is_over() const { return progress_ >= 1; }
  void start_season(double best_cost) {
    const bool gained = best_cost < std::exchange(record_, best_cost);
    if (length_ > kShort && !gained) owed_ = kGrowth * length_;
    progress_ = 0;
    length_ = owed_ > 0 ? kShort : longest_ = std::min(kGrowth * longest_, kLongest);
    owed_ -= kShort;
  }

  /// The progress before and after one iteration. `affordable` is how many the time limit leaves.
  std::pair<double, double> advance(double affordable) {
    const double before = progress_;
    const double next = std::max(length_ < kLongest ? 0.75 * kGrowth * length_ : 0, 16 * kShort);
    progress_ += affordable < (1 - before) * length_ + next
                     ? (1 - before) / std::max(1.0, 0.98 * affordable)
                     : 1 / length_;
    progress_ = progress_ > 1 - 1e-9 ? 1 : progress_;
    return {before, progress_};
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& progress_& length_& longest_& owed_& record_;
  }

 private:
  // Lengths are in iterations.
  static constexpr double kShort = 4;
  static constexpr double kGrowth = 4;
  static constexpr double kLongest = 1 << 16;

  double progress_ = 0;
  double length_ = 1;
  double longest_ = kShort;
  double owed_ = 8 * kShort;  ///< to short seasons
  double record_ = kInfinity;
};

}  // namespace atta::transport
