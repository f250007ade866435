// A GPU in host memory, whose calls take the time that the model gives them.

#include "colonies/gpu/device.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "bench/model/clock.hpp"
#include "bench/model/hardware.hpp"
#include "bench/model/scheduler.hpp"

namespace atta::gpu {
namespace {

constexpr std::size_t kModelledMemory = std::size_t{16} << 30;

void timed_copy(void* to, const void* from, std::size_t bytes) {
  const double start = std::max(model::now(), model::device_free_at());
  std::memcpy(to, from, bytes);
  model::set_clock(start + model::kSecondsForALaunchOrCopy +
                   static_cast<double>(bytes) / model::kBytesCopiedInASecond);
}

}  // namespace

std::string backend_built() { return "modelled"; }
std::vector<Device> visible_devices() { return {{0, "modelled", 80, kModelledMemory}}; }

void use_device(const Device& /*device*/) {
  static bool is_open = false;
  if (!std::exchange(is_open, true)) model::set_clock(model::now() + model::kSecondsToOpenADevice);
}

std::size_t free_memory() { return kModelledMemory; }
bool is_idle() { return model::now() >= model::device_free_at(); }

// The pages are touched now and off the clock, since a GPU's warps do not wait for them.
void* allocate(std::size_t bytes) {
  const double start = model::now();
  void* memory = std::memset(operator new(bytes), 1, bytes);
  model::set_clock(start + model::kSecondsForALaunchOrCopy +
                   static_cast<double>(bytes) / model::kBytesAllocatedInASecond);
  return memory;
}
void release(void* memory) noexcept { operator delete(memory); }
void clear(void* memory, std::size_t bytes) { std::memset(memory, 0, bytes); }
void copy_to_device(void* to, const void* from, std::size_t bytes) { timed_copy(to, from, bytes); }
void copy_to_host(void* to, const void* from, std::size_t bytes) { timed_copy(to, from, bytes); }

// A launch has all its results by now, so it is charged in full.
void raise_word(int* /*word*/) {}
void wait_for_all() { model::set_clock(std::max(model::now(), model::device_free_at())); }

}  // namespace atta::gpu
