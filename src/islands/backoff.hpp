#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

#include "colonies/core/deadline.hpp"

namespace atta {

/// For loops that wait for other ranks, which may need this core. The longer the wait has been, the
/// longer it sleeps, so that a short wait is hardly prolonged and a long one costs little.
class Backoff {
 public:
  void pause() const {
    constexpr double kShareOfWait = 1.0 / 16;
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::clamp(kShareOfWait * waited_.seconds(), 50e-6, 4e-3)));
  }
  void reset() { waited_ = {}; }

 private:
  Stopwatch waited_;
};

}  // namespace atta
