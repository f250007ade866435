#pragma once

// A job is a small struct of views with a `__device__` call operator. Launches return at once, and
// run in order.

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
  const std::size_t index = std::size_t{blockIdx.x} * kBlockWarps + warp_in_block();
  if (index < count) job(static_cast<int>(index));
}

template <class Job>
void launch(void (*kernel)(Job, std::size_t), Job job, std::size_t count, int per_block,
            std::size_t shared_bytes) {
  if (count == 0) return;
  std::array<void*, 2> arguments{&job, &count};
  const auto blocks = static_cast<unsigned>((count + per_block - 1) / per_block);
  const auto* function = reinterpret_cast<const void*>(kernel);
  timed({function, typeid(Job), blocks, kBlockThreads, shared_bytes}, [&] {
    // CUDA 12.0 to 12.4 declare the kernel as `const T*`, which a function matches only if T is
    // given.
    check(cudaLaunchKernel<void(Job, std::size_t)>(kernel, dim3(blocks), dim3(kBlockThreads),
                                                   arguments.data(), shared_bytes, nullptr),
          "launching a kernel");
  });
}

/// `job(index)` on a thread for each index below `count`.
template <class Job>
void launch_threads(std::size_t count, const Job& job) {
  launch(each_thread<Job>, job, count, kBlockThreads, 0);
}

/// `job(index)` on all lanes of a warp for each index below `count`.
template <class Job>
void launch_warps(std::size_t count, const Job& job, std::size_t shared_bytes_per_warp = 0) {
  launch(each_warp<Job>, job, count, kBlockWarps, kBlockWarps * shared_bytes_per_warp);
}

/// `job(thread)` on all threads of one block, which may use `block_min`.
template <class Job>
void launch_block(const Job& job) {
  launch(each_thread<Job>, job, kBlockThreads, kBlockThreads, kBlockWarps * sizeof(Ranked));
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
