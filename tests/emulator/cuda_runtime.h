#pragma once

// Stands in for NVIDIA's header, so that the host compiler builds the unchanged .cu files. It has
// only what they use.

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <tuple>
#include <utility>

#include "tests/emulator/grid.hpp"

#define __host__
#define __device__
#define __global__
#define __shared__
#define __launch_bounds__(...)

struct dim3 {
  explicit dim3(unsigned size = 1) : x(size) {}
  unsigned x;
};

inline dim3 threadIdx;
inline dim3 blockIdx;
inline dim3 blockDim;

inline void __syncthreads() { atta::emulator::block_barrier(); }
inline void __syncwarp() { atta::emulator::meet_warp(atta::emulator::Meeting::kBarrier, 0); }

template <class T>
T __shfl_sync(unsigned mask, T value, int source) {
  static_assert(sizeof(T) <= sizeof(std::uint64_t));
  atta::emulator::require(mask == ~0U && source >= 0 && source < 32, "a shuffle outside the warp");
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof value);
  bits = atta::emulator::meet_warp(atta::emulator::Meeting::kShuffle, bits)[source];
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

inline unsigned __ballot_sync(unsigned mask, bool condition) {
  atta::emulator::require(mask == ~0U, "a vote of part of a warp");
  return atta::emulator::vote(condition);
}

inline int __ffs(int bits) { return __builtin_ffs(bits); }

/// Fibers switch only where they meet, so this is atomic.
template <class T, class Change>
[[gnu::noinline, gnu::no_sanitize_thread]] T change_atomically(T* target, Change change) {
  atta::emulator::note_atomic(target, sizeof(T));
  const T before = *target;
  *target = change(before);
  return before;
}
template <class T>
T atomicAdd(T* target, T amount) {
  return change_atomically(target, [amount](T value) { return value + amount; });
}
template <class T>
T atomicOr(T* target, T bits) {
  return change_atomically(target, [bits](T value) { return value | bits; });
}
template <class T>
T atomicMin(T* target, T other) {
  return change_atomically(target, [other](T value) { return other < value ? other : value; });
}

enum cudaError_t {
  cudaSuccess,
  cudaErrorInvalidValue,
  cudaErrorMemoryAllocation,
  cudaErrorNoDevice,
  cudaErrorNotReady
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };

/// Null is the stream of the kernels. Any other only copies, and does so at once.
using cudaStream_t = const void*;
inline constexpr unsigned cudaStreamNonBlocking = 1;

/// No time passes between two, since nothing here tells a device's speed.
using cudaEvent_t = const void*;

enum cudaDeviceAttr { cudaDevAttrMultiProcessorCount };
struct cudaFuncAttributes {
  int numRegs;
  std::size_t localSizeBytes;
};

struct cudaDeviceProp {
  const char* name;
  int major;
  int minor;
  std::size_t totalGlobalMem;
  struct {
    char bytes[16];
  } uuid;
};

const char* cudaGetErrorString(cudaError_t status);
cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaGetDevice(int* device);
/// The device has one multiprocessor, which holds two blocks.
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device);
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, const void* kernel,
                                                          int threads, std::size_t shared_bytes);
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* kernel);
cudaError_t cudaMallocHost(void** memory, std::size_t bytes);
cudaError_t cudaMemGetInfo(std::size_t* available, std::size_t* total);
cudaError_t cudaMalloc(void** memory, std::size_t bytes);

// These wait for the launches before them.
cudaError_t cudaDeviceSynchronize();
cudaError_t cudaFree(void* memory);
cudaError_t cudaMemset(void* memory, int value, std::size_t bytes);
cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind);

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);
/// Each look lets a sixteenth of a launch run, and at least one block.
cudaError_t cudaStreamQuery(cudaStream_t stream);

inline cudaError_t cudaEventCreate(cudaEvent_t* /*event*/) { return cudaSuccess; }
inline cudaError_t cudaEventDestroy(cudaEvent_t /*event*/) { return cudaSuccess; }
inline cudaError_t cudaEventRecord(cudaEvent_t /*event*/, cudaStream_t /*stream*/) {
  return cudaSuccess;
}
inline cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t /*start*/,
                                        cudaEvent_t /*end*/) {
  *milliseconds = 0;
  return cudaSuccess;
}

cudaError_t launch_emulated(dim3 grid, dim3 block, std::size_t shared_bytes,
                            std::function<void()> thread);

template <class... Arguments>
cudaError_t launch_with_copies(void (*kernel)(Arguments...), dim3 grid, dim3 block,
                               void** arguments, std::size_t shared_bytes) {
  static_assert((std::is_trivially_copyable_v<Arguments> && ...));
  const auto next = [&] { return *arguments++; };
  const std::tuple<Arguments...> copies{*static_cast<Arguments*>(next())...};
  return launch_emulated(grid, block, shared_bytes,
                         [kernel, copies] { std::apply(kernel, copies); });
}

/// As CUDA 12.0 declares it, which is stricter than later versions.
template <class T>
cudaError_t cudaLaunchKernel(const T* kernel, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared_bytes, cudaStream_t /*stream*/) {
  return launch_with_copies(kernel, grid, block, arguments, shared_bytes);
}
