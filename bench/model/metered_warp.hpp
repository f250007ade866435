#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>
#include <utility>

#include "bench/model/hardware.hpp"
#include "colonies/core/warp.hpp"

namespace atta::model {

/// A HostWarp that finds how much of the work its lanes share. The calls are too short to time, so
/// a second thread ticks, and each tick counts for the call that it falls in.
class MeteredWarp : public HostWarp {
 public:
  template <class Work>
  static void each(int count, const Work& work) {
    enter();
    HostWarp::each(count, work);
    leave(count, 1);
  }

  template <class Term>
  static std::int64_t sum(int count, const Term& term) {
    std::int64_t total = 0;
    each(count, [&](int index) { total += term(index); });
    return total;
  }

  template <class Key>
  static int least(int count, const Key& key) {
    enter();
    const int best = HostWarp::least(count, key);
    leave(count, 1);
    return best;
  }

  template <class Work>
  static void once(const Work& work) {
    ++meetings_;
    work();
  }

  template <class Found, class Test>
  static int first(int count, Found& found, const Test& test) {
    enter();
    const int index = HostWarp::first(count, found, test);
    const int tried = std::min(index + 1, count);
    meetings_ += tried / kLanesOfAWarp;
    leave(tried, std::min<double>(kSlowestLane, count));
    return index;
  }

  /// Before a launch.
  static void reset() {
    static const std::jthread ticker([](const std::stop_token& token) {
      for (; !token.stop_requested(); std::this_thread::sleep_for(std::chrono::microseconds(500)))
        ticked_.store(true, std::memory_order_relaxed);
    });
    ticked_ = false;
    ticks_ = ticks_in_sequence_ = 1;
  }
  static double share_of_work_in_sequence() { return ticks_in_sequence_ / ticks_; }
  static double take_meeting_seconds() {
    return kSecondsForLanesToMeet * static_cast<double>(std::exchange(meetings_, 0));
  }

 private:
  static bool take_tick() {
    if (!ticked_.load(std::memory_order_relaxed)) return false;
    ticked_ = false;
    ++ticks_;
    return true;
  }
  static void enter() {
    ++meetings_;
    if (take_tick()) ++ticks_in_sequence_;
  }
  /// Each round of 32 indices takes as long as `slowest` mean ones.
  static void leave(int indices, double slowest) {
    if (!take_tick()) return;
    const int rounds = (indices + kLanesOfAWarp - 1) / kLanesOfAWarp;
    ticks_in_sequence_ += indices == 0 ? 1 : slowest * rounds / indices;
  }

  static inline std::atomic<bool> ticked_ = false;
  static inline double ticks_ = 1;
  static inline double ticks_in_sequence_ = 1;
  static inline std::int64_t meetings_ = 0;
};

}  // namespace atta::model
