#include "colonies/gpu/device.hpp"

#include <cuda_runtime.h>

#include "colonies/core/error.hpp"
#include "colonies/gpu/check.cuh"

namespace atta::gpu {
namespace {

/// A copy passes running kernels only from pinned memory and on a stream of its own. Making either
/// may wait for them, so the first Brake makes both, and they last as long as the process.
struct Stops {
  Stops() {
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "making a stream");
    check(cudaMallocHost(reinterpret_cast<void**>(&count), sizeof(int)), "pinning memory");
    *count = 0;
  }

  cudaStream_t stream = nullptr;
  int* count = nullptr;
};

const Stops& stops() {
  static const Stops made;
  return made;
}

}  // namespace

std::string backend_built() { return ATTA_BACKEND; }

std::vector<Device> visible_devices() {
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0) {
    throw InputError("there is no NVIDIA driver");
  }
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess) throw InputError(cudaGetErrorString(status));
  if (count == 0) throw InputError("no GPU is visible");
  std::vector<Device> devices;
  for (int index = 0; index < count; ++index) {
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, index), "asking about a device");
    devices.push_back({index, properties.name, 10 * properties.major + properties.minor,
                       properties.totalGlobalMem,
                       std::string(properties.uuid.bytes, sizeof properties.uuid.bytes)});
  }
  return devices;
}

void use_device(const Device& device) { check(cudaSetDevice(device.index), "choosing the device"); }

std::size_t free_memory() {
  std::size_t available = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&available, &total), "asking about memory");
  return available;
}

bool is_idle() {
  const cudaError_t status = cudaStreamQuery(nullptr);
  if (status != cudaErrorNotReady) check(status, "running kernels");
  return status == cudaSuccess;
}

void* allocate(std::size_t bytes) {
  void* memory = nullptr;
  check(cudaMalloc(&memory, bytes), "allocating");
  return memory;
}

// Freeing fails only after a fault that a checked call reports too.
void release(void* memory) noexcept { static_cast<void>(cudaFree(memory)); }

void clear(void* memory, std::size_t bytes) { check(cudaMemset(memory, 0, bytes), "clearing"); }

void copy_to_device(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyHostToDevice), "running kernels or copying");
}

void copy_to_host(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyDeviceToHost), "running kernels or copying");
}

// Like freeing, this fails only after a fault that a checked call reports too.
void stop_kernels(int* word) noexcept {
  ++*stops().count;
  static_cast<void>(
      cudaMemcpyAsync(word, stops().count, sizeof(int), cudaMemcpyHostToDevice, stops().stream));
}

int stops_so_far() { return *stops().count; }

void wait_for_all() { check(cudaDeviceSynchronize(), "running kernels"); }

}  // namespace atta::gpu
