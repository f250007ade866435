#pragma once

#include <array>
#include <thread>

#include "colonies/core/deadline.hpp"
#include "colonies/gpu/buffer.hpp"

namespace atta::gpu {

/// Ends long kernels at a deadline or a signal, however many warps or launches are still queued. It
/// is a count in device memory that they read, and that the host raises while they run. The count
/// never falls, so nothing has to be cleared before the next launch.
class Brake {
 public:
  /// It is raised once the word is above `count`.
  struct Signal {
    const volatile int* word;
    int count;
  };

  Brake() : word_(std::array{stops_so_far()}) { wait_for_all(); }
  Brake(const Brake&) = delete;
  Brake& operator=(const Brake&) = delete;
  /// Freeing memory waits for the kernels, so a Brake should be its owner's last member.
  ~Brake() { stop_kernels(word_.data()); }

  /// For the next launches.
  Signal signal() const { return {word_.data(), stops_so_far()}; }

  /// Until all launches have ended.
  void wait(const Deadline& deadline) {
    while (!deadline.expired()) {
      if (is_idle()) return;
      std::this_thread::yield();
    }
    stop_kernels(word_.data());
    wait_for_all();
  }

 private:
  Buffer<int> word_;
};

}  // namespace atta::gpu
