#pragma once

#include <thread>

#include "colonies/core/deadline.hpp"
#include "colonies/gpu/buffer.hpp"

namespace atta::gpu {

/// Ends long kernels at a deadline or a signal, however many warps or launches are still queued. It
/// is a word in device memory that they read, and that the host sets while they run.
class Brake {
 public:
  struct Signal {
    const volatile int* word;
  };

  Brake() : word_(1) { word_.zero(); }

  /// For the next launches.
  Signal release() {
    if (std::exchange(raised_, false)) {
      wait_for_all();
      word_.zero();
    }
    return {word_.data()};
  }

  /// Until all launches have ended. The word is set again and again, since its clearing may still
  /// be queued.
  void wait(const Deadline& deadline) {
    for (; !is_idle(); std::this_thread::yield()) {
      if (!deadline.expired()) continue;
      raised_ = true;
      raise_word(word_.data());
    }
  }

 private:
  Buffer<int> word_;
  bool raised_ = false;
};

}  // namespace atta::gpu
