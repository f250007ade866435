#pragma once

#include <atomic>
#include <functional>
#include <thread>

namespace atta {

/// Notices a rank that has died, hangs or is cut off. On a thread of its own, each rank sends beats
/// to the next and listens for those of the one before, so a long iteration is not taken for
/// silence. Making and ending one are collective, and need MPI_THREAD_SERIALIZED.
class Pulse {
 public:
  /// `on_silence` is called on that thread, after `limit` seconds without a beat. It must end the
  /// process.
  Pulse(double limit, std::function<void()> on_silence);
  Pulse(const Pulse&) = delete;
  Pulse& operator=(const Pulse&) = delete;
  ~Pulse();

 private:
  std::atomic<bool> is_ending_ = false;
  std::thread thread_;
};

}  // namespace atta
