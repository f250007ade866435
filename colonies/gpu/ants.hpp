#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/gpu/brake.hpp"

namespace atta::gpu {

/// Runs `job.walk<DeviceWarp>(index, must_stop)` on a warp for each ant. The job holds views of
/// device memory, and `must_stop()` reads the brake. A job with a member `room_bytes` gets so much
/// shared memory for each ant, as a third argument. A `.cu` file of the job's problem instantiates
/// this from ants.cuh.
template <class Job>
struct Ants {
  /// Returns at once.
  static void launch(const Job& job, int count, Brake::Signal brake);
  /// `scouts`, or for kFillTheDevice as many ants as the device runs at once.
  static int width(int scouts, std::size_t room_bytes = 0);
};

template <class Job>
void launch_ants(const Job& job, int count, Brake::Signal brake) {
  Ants<Job>::launch(job, count, brake);
}

}  // namespace atta::gpu
