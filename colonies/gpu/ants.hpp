#pragma once

#include "colonies/gpu/brake.hpp"

namespace atta::gpu {

/// Runs `job.walk<DeviceWarp>(index, must_stop)` on a warp for each index below `count`, and
/// returns at once. The job holds views of device memory; `must_stop()` reads the brake. A `.cu`
/// file of the job's problem instantiates this from ants.cuh.
template <class Job>
void launch_ants(const Job& job, int count, Brake::Signal brake);

}  // namespace atta::gpu
