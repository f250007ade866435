#pragma once

#include <algorithm>
#include <utility>

namespace atta::transport {

/// How far a colony has cooled, from 0 to 1, in seasons that get ever longer. One long season beats
/// many short ones, so the last that a time limit allows is fitted to end with it.
class Cooling {
 public:
  bool season_is_over() const { return progress_ >= 1; }
  void start_season() {
    progress_ = 0;
    length_ = std::min(kGrowth * length_, kLongest);
  }

  /// The progress before and after one iteration. `affordable` is how many the time limit leaves.
  std::pair<double, double> advance(double affordable) {
    const double before = progress_;
    const bool is_last = affordable < (1 - before + 0.75 * kGrowth) * length_ && length_ < kLongest;
    progress_ += is_last || affordable < (1 - before) * length_
                     ? (1 - before) / std::max(1.0, 0.98 * affordable)
                     : 1 / length_;
    progress_ = progress_ > 1 - 1e-9 ? 1 : progress_;
    return {before, progress_};
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& progress_& length_;
  }

 private:
  static constexpr double kGrowth = 4;
  static constexpr double kLongest = 1 << 16;

  double progress_ = 0;
  double length_ = 1;  ///< in iterations
};

}  // namespace atta::transport
