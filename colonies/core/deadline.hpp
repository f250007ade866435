#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>

namespace atta {

/// Wall-clock seconds since it was made.
class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Tells long work when to give up: at a time on a stopwatch, or when a flag is raised.
/// A default one never expires. Any thread may ask.
class Deadline {
 public:
  Deadline() = default;
  Deadline(Stopwatch watch, double seconds, const std::atomic<bool>* interrupt = nullptr)
      : watch_(watch), seconds_(seconds), interrupt_(interrupt) {}

  bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  bool expired() const { return interrupted() || watch_.seconds() >= seconds_; }

  double seconds_left() const { return seconds_ - watch_.seconds(); }

  /// An earlier deadline, for a task that may take `share` of the time that is left.
  Deadline portion(double share) const {
    const double now = watch_.seconds();
    return {watch_, now + share * (seconds_ - now), interrupt_};
  }

  /// This one, or so many seconds from now if that is earlier.
  Deadline within(double seconds) const {
    return {watch_, std::min(seconds_, watch_.seconds() + seconds), interrupt_};
  }

 private:
  Stopwatch watch_;
  double seconds_ = std::numeric_limits<double>::infinity();
  const std::atomic<bool>* interrupt_ = nullptr;
};

}  // namespace atta
