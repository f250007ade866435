#pragma once

#include <cuda_runtime.h>

#include <string>

#include "colonies/gpu/device.hpp"

namespace atta::gpu {

/// Every CUDA call passes through here. A kernel's fault shows at a later call.
inline void check(cudaError_t status, const char* activity) {
  if (status == cudaSuccess) return;
  throw Fault(std::string("CUDA, while ") + activity + ": " + cudaGetErrorString(status));
}

}  // namespace atta::gpu
