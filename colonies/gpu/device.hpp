#pragma once

// The GPU as plain C++ sees it. A process uses one device, from one thread.

#include <cstddef>
#include <string>
#include <vector>

namespace atta::gpu {

struct Device {
  int index = 0;
  std::string name;
  int compute_capability = 0;  ///< 80 for 8.0
  std::size_t memory = 0;
};

/// "cuda", "emulated" or "none".
std::string backend_built();

/// Throws InputError with the reason if there are none.
std::vector<Device> visible_devices();

/// All later work runs on this device.
void use_device(const Device& device);
std::size_t free_memory();

}  // namespace atta::gpu
