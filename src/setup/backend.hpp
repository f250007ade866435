#pragma once

#include <string>

#include "colonies/core/problem.hpp"

namespace atta {

/// Where a rank's ants run.
struct Placement {
  Backend backend = Backend::kCpu;
  std::string device;  ///< such as "GPU 1, NVIDIA A100"; empty on the CPU
  std::string note;    ///< why `auto` took the CPU
};

/// Settles the back end that `parameters` ask for. The GPU is the local rank modulo the visible
/// devices; it must pass a self-check and have room for the instance. If it fails, `auto` takes the
/// CPU and `cuda` throws InputError.
Placement place_colony(const Problem& problem, Parameters parameters, int local_rank);

/// For `atta info`.
std::string describe_gpus();

}  // namespace atta
