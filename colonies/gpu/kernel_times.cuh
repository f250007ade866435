#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <functional>
#include <typeinfo>

namespace atta::gpu {

struct Kernel {
  const void* function;
  const std::type_info& job;
  std::size_t blocks;
  int block_threads;
  std::size_t shared_bytes;  ///< of a block
};

/// How many of its blocks the whole device runs at once.
int resident_blocks(const Kernel& kernel);

/// Calls `launch`. If the environment variable ATTA_KERNEL_TIMES names a file, the process writes a
/// CSV row there for each kernel as it ends: its launches, their time and its resources.
void timed(const Kernel& kernel, const std::function<void()>& launch);

}  // namespace atta::gpu
