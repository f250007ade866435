// The CUDA runtime calls. Device memory is host memory that starts as rubbish, and that
// AddressSanitizer lets only kernels and copies touch.

#include <cuda_runtime.h>
#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <cstdlib>
#include <map>

extern "C" const char* __asan_default_options() { return "detect_leaks=0"; }

namespace atta::emulator {
namespace {

long from_environment(const char* name, long otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::atol(text) : otherwise;
}

std::map<const void*, std::size_t>& allocations() {
  static std::map<const void*, std::size_t> sizes;
  return sizes;
}

std::size_t capacity() { return static_cast<std::size_t>(controls().mebibytes) << 20; }

cudaError_t with_access(const void* memory, std::size_t bytes, const std::function<void()>& work) {
  const auto found = allocations().find(memory);
  if (found == allocations().end() || bytes > found->second) return cudaErrorInvalidValue;
  ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
  work();
  ASAN_POISON_MEMORY_REGION(memory, found->second);
  return cudaSuccess;
}

}  // namespace

Controls& controls() {
  static Controls state{.devices = from_environment("ATTA_EMULATED_GPUS", 1),
                        .mebibytes = from_environment("ATTA_EMULATED_MIB", 1024),
                        .launches_left = from_environment("ATTA_EMULATED_LAUNCHES", 1L << 60),
                        .block_barriers = std::getenv("ATTA_EMULATED_RACES") == nullptr};
  return state;
}

}  // namespace atta::emulator

using atta::emulator::allocations;
using atta::emulator::capacity;
using atta::emulator::controls;
using atta::emulator::with_access;

const char* cudaGetErrorString(cudaError_t status) {
  return std::array{"no error", "invalid argument", "out of memory", "no device"}.at(status);
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = 13'000;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = static_cast<int>(controls().devices);
  return *count > 0 ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  *properties = {"emulated", 7, 5, capacity()};
  return cudaSetDevice(device);
}

cudaError_t cudaSetDevice(int device) {
  return device >= 0 && device < controls().devices ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMemGetInfo(std::size_t* available, std::size_t* total) {
  *total = capacity();
  *available = capacity() - controls().bytes_in_use;
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  if (controls().bytes_in_use + bytes > capacity()) return cudaErrorMemoryAllocation;
  controls().bytes_in_use += bytes;
  controls().peak_bytes = std::max(controls().peak_bytes, controls().bytes_in_use);
  *memory = std::malloc(bytes);
  allocations()[*memory] = bytes;
  return cudaMemset(*memory, 0xA5, bytes);
}

cudaError_t cudaFree(void* memory) {
  if (memory == nullptr) return cudaSuccess;
  controls().bytes_in_use -= allocations().at(memory);
  allocations().erase(memory);
  std::free(memory);
  return cudaSuccess;
}

cudaError_t cudaMemset(void* memory, int value, std::size_t bytes) {
  return with_access(memory, bytes, [&] { std::memset(memory, value, bytes); });
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  if (kind == cudaMemcpyDeviceToHost) controls().bytes_to_host += bytes;
  return with_access(kind == cudaMemcpyHostToDevice ? to : from, bytes,
                     [&] { std::memcpy(to, from, bytes); });
}

cudaError_t launch_emulated(dim3 grid, dim3 block, std::size_t shared_bytes,
                            const std::function<void()>& thread) {
  if (grid.x == 0 || block.x % 32 != 0 || block.x > 1024 ||
      shared_bytes > atta::emulator::kSharedBytes || --controls().launches_left < 0) {
    return cudaErrorInvalidValue;
  }
  for (const auto& [memory, bytes] : allocations()) ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
  atta::emulator::run_grid(static_cast<int>(grid.x), static_cast<int>(block.x), shared_bytes,
                           thread);
  for (const auto& [memory, bytes] : allocations()) ASAN_POISON_MEMORY_REGION(memory, bytes);
  return cudaSuccess;
}
