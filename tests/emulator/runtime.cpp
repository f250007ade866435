// The CUDA runtime calls. A launch is only queued: its blocks run, in shuffled order, when the host
// waits for them.

#include <cuda_runtime.h>

#include <cstdlib>
#include <deque>
#include <map>
#include <numeric>

#include "colonies/core/random.hpp"
#include "tests/emulator/memory.hpp"

namespace atta::emulator {
namespace {

struct Launch {
  std::function<void()> thread;
  int threads;
  std::size_t shared_bytes;
  std::vector<int> blocks;
  std::size_t blocks_done = 0;
};

std::deque<Launch>& launches() {
  static std::deque<Launch> queue;
  return queue;
}

void run_next_block() {
  Launch& launch = launches().front();
  if (launch.blocks_done == 0) note_launch();
  run_block(launch.blocks[launch.blocks_done], launch.threads, launch.shared_bytes, launch.thread);
  ++controls().blocks_run;
  if (++launch.blocks_done == launch.blocks.size()) launches().pop_front();
}

long from_environment(const char* name, long otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::atol(text) : otherwise;
}

std::map<const void*, std::size_t>& allocations() {
  static std::map<const void*, std::size_t> sizes;
  return sizes;
}

std::size_t in_bytes(long mebibytes) { return static_cast<std::size_t>(mebibytes) << 20; }

cudaError_t with_access(const void* memory, std::size_t bytes, const std::function<void()>& work) {
  const auto after = allocations().upper_bound(memory);
  if (after == allocations().begin()) return cudaErrorInvalidValue;
  const auto [start, size] = *std::prev(after);
  const std::size_t offset = static_cast<const char*>(memory) - static_cast<const char*>(start);
  if (offset + bytes > size) return cudaErrorInvalidValue;
  const DeviceAccess access;
  work();
  return cudaSuccess;
}

}  // namespace

Controls& controls() {
  static Controls state{.devices = from_environment("ATTA_EMULATED_GPUS", 1),
                        .first_device = from_environment("ATTA_EMULATED_FIRST_GPU", 0),
                        .mebibytes = from_environment("ATTA_EMULATED_MIB", 1024),
                        .taken_mebibytes = from_environment("ATTA_EMULATED_TAKEN_MIB", 0),
                        .launches_left = from_environment("ATTA_EMULATED_LAUNCHES", 1L << 60),
                        .block_barriers = std::getenv("ATTA_EMULATED_RACES") == nullptr};
  return state;
}

}  // namespace atta::emulator

using atta::emulator::allocations;
using atta::emulator::controls;
using atta::emulator::in_bytes;
using atta::emulator::launches;
using atta::emulator::with_access;

const char* cudaGetErrorString(cudaError_t status) {
  return std::array{"no error", "invalid argument", "out of memory", "no device", "not ready"}.at(
      status);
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
  *properties = {"emulated", 7, 5, in_bytes(controls().mebibytes)};
  properties->uuid.bytes[0] = static_cast<char>(controls().first_device + device);
  return cudaSetDevice(device);
}

cudaError_t cudaSetDevice(int device) {
  return device >= 0 && device < controls().devices ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaGetDevice(int* device) {
  *device = 0;
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr /*attribute*/, int /*device*/) {
  *value = 1;
  return cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, const void* /*kernel*/,
                                                          int /*threads*/,
                                                          std::size_t /*shared_bytes*/) {
  *blocks = 2;
  return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* /*kernel*/) {
  *attributes = {};
  return cudaSuccess;
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  *memory = std::malloc(bytes);
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* available, std::size_t* total) {
  *total = in_bytes(controls().mebibytes);
  *available = *total - controls().bytes_in_use;
  controls().bytes_in_use += in_bytes(std::exchange(controls().taken_mebibytes, 0));
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const bool fits = controls().bytes_in_use + bytes <= in_bytes(controls().mebibytes);
  *memory = fits ? atta::emulator::allocate(bytes) : nullptr;
  if (*memory == nullptr) return cudaErrorMemoryAllocation;
  controls().bytes_in_use += bytes;
  controls().peak_bytes = std::max(controls().peak_bytes, controls().bytes_in_use);
  allocations()[*memory] = bytes;
  return cudaSuccess;
}

cudaError_t cudaDeviceSynchronize() {
  if (launches().empty()) return cudaSuccess;
  const atta::emulator::DeviceAccess access;
  while (!launches().empty()) atta::emulator::run_next_block();
  return cudaSuccess;
}

cudaError_t cudaFree(void* memory) {
  if (memory == nullptr) return cudaSuccess;
  cudaDeviceSynchronize();
  controls().bytes_in_use -= allocations().at(memory);
  atta::emulator::release(memory, allocations().at(memory));
  allocations().erase(memory);
  return cudaSuccess;
}

cudaError_t cudaMemset(void* memory, int value, std::size_t bytes) {
  cudaDeviceSynchronize();
  return with_access(memory, bytes, [&] { std::memset(memory, value, bytes); });
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  return cudaMemcpyAsync(to, from, bytes, kind, nullptr);
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  *stream = stream;
  return flags == cudaStreamNonBlocking ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  if (stream == nullptr) cudaDeviceSynchronize();
  if (kind == cudaMemcpyDeviceToHost) controls().bytes_to_host += bytes;
  return with_access(kind == cudaMemcpyHostToDevice ? to : from, bytes,
                     [&] { std::memcpy(to, from, bytes); });
}

cudaError_t cudaStreamQuery(cudaStream_t /*stream*/) {
  if (launches().empty()) return cudaSuccess;
  const atta::emulator::DeviceAccess access;
  for (auto left = (launches().front().blocks.size() + 15) / 16; left > 0 && !launches().empty();
       --left)
    atta::emulator::run_next_block();
  return cudaErrorNotReady;
}

cudaError_t launch_emulated(dim3 grid, dim3 block, std::size_t shared_bytes,
                            std::function<void()> thread) {
  if (grid.x == 0 || block.x % 32 != 0 || block.x > 1024 ||
      shared_bytes > atta::emulator::kSharedBytes || --controls().launches_left < 0) {
    return cudaErrorInvalidValue;
  }
  static atta::Random random;
  std::vector<int> blocks(grid.x);
  std::iota(blocks.begin(), blocks.end(), 0);
  random.shuffle(blocks);
  launches().push_back(
      {std::move(thread), static_cast<int>(block.x), shared_bytes, std::move(blocks)});
  return cudaSuccess;
}
