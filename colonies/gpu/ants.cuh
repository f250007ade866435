#pragma once

#include "colonies/gpu/ants.hpp"
#include "colonies/gpu/launch.cuh"

namespace atta::gpu {

/// All lanes must ask together.
__device__ inline bool is_raised(Brake::Signal brake) {
  return lanes_where(*brake.word > brake.count) != 0;
}

struct BrakeReader {
  Brake::Signal brake;

  __device__ bool operator()() const { return is_raised(brake); }
};

template <class Job>
struct OnWarp {
  Job job;
  BrakeReader must_stop;

  __device__ void operator()(int index) const { job.template walk<DeviceWarp>(index, must_stop); }
};

template <class Job>
void launch_ants(const Job& job, int count, Brake::Signal brake) {
  launch_warps(count, OnWarp<Job>{job, {brake}});
}

}  // namespace atta::gpu
