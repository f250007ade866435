#pragma once

#include <functional>
#include <string>

#include "colonies/core/problem.hpp"
#include "src/islands/world.hpp"
#include "src/setup/settings.hpp"

namespace atta {

/// Where a rank's ants run.
struct Placement {
  Backend backend = Backend::kCpu;
  std::string device;  ///< such as "GPU 1, NVIDIA A100"; empty on the CPU
  std::string note;    ///< why `auto` took the CPU
  /// For IslandTask; set if `auto` took a device.
  std::function<void(const std::string&)> on_leaving_device;
};

/// The back end that the parameters ask for, or kCpu if their algorithm has no kernels.
Backend wanted_backend(const Problem& problem, Parameters parameters);

/// Collective. Settles which GPU this process may use, from those that each rank of its node sees.
/// Until then, and in a world of one, that follows from its place on the node.
void deal_devices(const World& world, Backend wanted);

/// What is to run on a GPU.
struct DeviceWork {
  std::string name;
  std::vector<Problem::DeviceCheck> checks;  ///< none if it runs on the CPU only
  std::function<std::size_t()> bytes = [] { return 0; };
};

/// Settles the back end that the settings ask for. The GPU must pass a self-check and have room for
/// the instance, and `auto` does not share one. If it fails, `auto` takes the CPU and `cuda` throws
/// InputError.
Placement place(const DeviceWork& work, const Settings& settings, const World& world);
/// Likewise for a colony.
Placement place_colony(const Problem& problem, const Settings& settings, const World& world);

/// For `atta info`.
std::string describe_gpus();

}  // namespace atta
