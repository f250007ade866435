#pragma once

// A job is a small struct of views with a `__device__` call operator. Launches return at once, and
// run in order.

#include <algorithm>
#include <array>

#include "colonies/gpu/buffer.hpp"
#include "colonies/gpu/check.cuh"
#include "colonies/gpu/kernel_times.cuh"
#include "colonies/gpu/warp.cuh"

namespace atta::gpu {

inline constexpr int kBlockThreads = 128;
inline constexpr int kBlockWarps = kBlockThreads / kLanes;

/// A block's shared memory; the launch gives the size.
extern __shared__ std::uint64_t shared_memory[];

// Asking for only one block on a multiprocessor keeps the compiler from spilling registers for
// more.
template <class Job>
__global__ void __launch_bounds__(kBlockThreads, 1) each_thread(Job job, std::size_t count) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x;
  if (index < count) job(index);
}

template <class Job>
__global__ void __launch_bounds__(kBlockThreads, 1) each_warp(Job job, std::size_t count) {
  const std::size_t index = std::size_t{blockIdx.x} * (blockDim.x / kLanes) + warp_in_block();
  if (index < count) job(static_cast<int>(index));
}

template <class Job>
void launch(void (*kernel)(Job, std::size_t), Job job, std::size_t count, int per_block,
            int threads, std::size_t shared_bytes) {
  if (count == 0) return;
  std::array<void*, 2> arguments{&job, &count};
  const auto blocks = static_cast<unsigned>((count + per_block - 1) / per_block);
  const auto* function = reinterpret_cast<const void*>(kernel);
  timed({function, typeid(Job), blocks, threads, shared_bytes}, [&] {
    // CUDA 12.0 to 12.4 declare the kernel as `const T*`, which a function matches only if T is
    // given.
    check(cudaLaunchKernel<void(Job, std::size_t)>(kernel, dim3(blocks), dim3(threads),
                                                   arguments.data(), shared_bytes, nullptr),
          "launching a kernel");
  });
}

/// `job(index)` on a thread for each index below `count`.
template <class Job>
void launch_threads(std::size_t count, const Job& job) {
  launch(each_thread<Job>, job, count, kBlockThreads, kBlockThreads, 0);
}

/// Fewer, if so many could not share a block's memory.
inline int warps_in_a_block(std::size_t shared_bytes_per_warp) {
  return shared_bytes_per_warp * kBlockWarps <= kSharedBytes ? kBlockWarps : 1;
}

/// `job(index)` on all lanes of a warp for each index below `count`.
template <class Job>
void launch_warps(std::size_t count, const Job& job, std::size_t shared_bytes_per_warp = 0) {
  const int warps = warps_in_a_block(shared_bytes_per_warp);
  launch(each_warp<Job>, job, count, warps, warps * kLanes, warps * shared_bytes_per_warp);
}

/// How many warps of such a launch the device runs at once.
template <class Job>
int resident_warps(std::size_t shared_bytes_per_warp) {
  const int warps = warps_in_a_block(shared_bytes_per_warp);
  return warps * resident_blocks({reinterpret_cast<const void*>(each_warp<Job>), typeid(Job), 0,
                                  warps * kLanes, warps * shared_bytes_per_warp});
}

/// `job(thread)` on all threads of one block, which may use `block_min`.
template <class Job>
void launch_block(const Job& job) {
  launch(each_thread<Job>, job, kBlockThreads, kBlockThreads, kBlockThreads,
         kBlockWarps * sizeof(Ranked));
}

/// The least value of the block, for all its threads.
__device__ inline Ranked block_min(Ranked value) {
  auto* by_warp = reinterpret_cast<Ranked*>(shared_memory);
  value = warp_min(value);
  if (lane() == 0) by_warp[warp_in_block()] = value;
  __syncthreads();
  for (int warp = 0; warp < kBlockWarps; ++warp) {
    if (by_warp[warp] < value) value = by_warp[warp];
  }
  __syncthreads();
  return value;
}

}  // namespace atta::gpu
