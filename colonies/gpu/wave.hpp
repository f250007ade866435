#pragma once

#include <vector>

#include "colonies/gpu/ants.hpp"
#include "colonies/gpu/brake.hpp"

namespace atta::gpu {

/// The ants that a colony sends to the device, and collects when it has done its own work. Like a
/// Brake, it should be its owner's last member.
class Wave {
 public:
  /// Returns at once. See Ants for the job.
  template <class Job>
  void send(const Job& job, int ants) {
    launch_ants(job, ants, depart());
  }
  /// For a launch of the caller's own, whose ants are to heed this.
  Brake::Signal depart() {
    is_out_ = true;
    return brake_.signal();
  }

  bool is_out() const { return is_out_; }
  /// Whether a host that need not repeat its run should find other work rather than wait.
  bool is_busy(bool is_timed, const Deadline& deadline) const {
    return is_out_ && is_timed && !is_idle() && !deadline.expired();
  }
  bool is_due(bool is_timed, const Deadline& deadline) const {
    return is_out_ && !is_busy(is_timed, deadline);
  }

  /// Waits for the ants, which stop at the deadline, and gives so many of their results.
  template <class Result>
  std::vector<Result> collect(const Buffer<Result>& results, std::size_t count,
                              const Deadline& deadline) {
    is_out_ = false;
    brake_.wait(deadline);
    return results.download(count);
  }

 private:
  bool is_out_ = false;
  Brake brake_;
};

}  // namespace atta::gpu
