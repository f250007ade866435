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
concept NeedsRoom = requires(Job job) {
  job.room_bytes;
};

template <class Job>
struct OnWarp {
  Job job;
  BrakeReader must_stop;

  __device__ void operator()(int index) const {
    if constexpr (NeedsRoom<Job>) {
      job.template walk<DeviceWarp>(
          index, must_stop,
          reinterpret_cast<char*>(shared_memory) + warp_in_block() * job.room_bytes);
    } else {
      job.template walk<DeviceWarp>(index, must_stop);
    }
  }
};

template <class Job>
void Ants<Job>::launch(const Job& job, int count, Brake::Signal brake) {
  std::size_t room_bytes = 0;
  if constexpr (NeedsRoom<Job>) room_bytes = job.room_bytes;
  launch_warps(count, OnWarp<Job>{job, {brake}}, room_bytes);
}

template <class Job>
int Ants<Job>::width(int scouts, std::size_t room_bytes) {
  return scouts != kFillTheDevice ? scouts : resident_warps<OnWarp<Job>>(room_bytes);
}

}  // namespace atta::gpu
