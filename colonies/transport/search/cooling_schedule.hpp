#pragma once

#include <algorithm>
#include <utility>

#include "colonies/core/solution.hpp"
#include "colonies/transport/search/thermostat.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

/// The progress of the annealing runs, each from 0 to 1. Some instances want one long run, and
/// others many short ones. So runs grow, but a long one that does no better than the best short one
/// is followed by more of those. The last that a time limit allows is fitted to end with it.
class CoolingSchedule {
 public:
  bool run_is_over() const { return progress_ >= 1; }
  /// `last_cost` is where the last run ended.
  void start_run(double last_cost, bool with_short_runs) {
    if (length_ <= CoolingTuning::kShort) {
      record_ = std::min(record_, last_cost);
    } else if (last_cost >= record_) {
      owed_ = CoolingTuning::kGrowth * length_;
    }
    if (!with_short_runs) owed_ = 0;
    progress_ = 0;
    length_ = owed_ > 0
                  ? CoolingTuning::kShort
                  : longest_ = std::min(CoolingTuning::kGrowth * longest_, CoolingTuning::kLongest);
    owed_ -= CoolingTuning::kShort;
  }

  /// The progress before and after one iteration. `affordable` is how many the time limit leaves.
  std::pair<double, double> advance(double affordable) {
    const double before = progress_;
    const double next =
        std::max(length_ < CoolingTuning::kLongest ? 0.75 * CoolingTuning::kGrowth * length_ : 0,
                 16 * CoolingTuning::kShort);
    progress_ += affordable < (1 - before) * length_ + next
                     ? (1 - before) / std::max(1.0, 0.98 * affordable)
                     : 1 / length_;
    progress_ = progress_ > 1 - 1e-9 ? 1 : progress_;
    return {before, progress_};
  }

  Thermostat& thermostat() { return thermostat_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& progress_& length_& longest_& owed_& record_& thermostat_;
  }

 private:
  double progress_ = 0;
  double length_ = 1;
  double longest_ = CoolingTuning::kShort;
  double owed_ = 8 * CoolingTuning::kShort;  ///< to short runs
  double record_ = kInfinity;                ///< of the short runs
  Thermostat thermostat_;
};

}  // namespace atta::transport
