#pragma once

// The GPU as plain C++ sees it. A process uses one device, from one thread.

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace atta::gpu {

/// A failed call to the device, such as for memory that another process took.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Device {
  int index = 0;
  std::string name;
  int compute_capability = 0;  ///< 80 for 8.0
  std::size_t memory = 0;
  std::string uuid;  ///< the same in all processes, whatever its index there
};

/// The shared memory that a block may have on any GPU.
inline constexpr std::size_t kSharedBytes = 48 << 10;

/// "cuda", "emulated" or "none".
std::string backend_built();

/// Throws InputError with the reason if there are none.
std::vector<Device> visible_devices();

/// All later work runs on this device.
void use_device(const Device& device);
std::size_t free_memory();

/// Whether all launches have ended. Does not wait.
bool is_idle();

// For Buffer and Brake. Copies wait for the kernels before them.
void* allocate(std::size_t bytes);
void release(void* memory) noexcept;
void clear(void* memory, std::size_t bytes);
void copy_to_device(void* to, const void* from, std::size_t bytes);
void copy_to_host(void* to, const void* from, std::size_t bytes);
/// Counts one more stop, and sends the count to the word without waiting for any kernel.
void stop_kernels(int* word) noexcept;
int stops_so_far();
void wait_for_all();

}  // namespace atta::gpu
