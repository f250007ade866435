#pragma once

#include <algorithm>

#include "colonies/tour/papers/swarm.hpp"

namespace atta::tour {

/// A swarm on the GPU. Given the same weights and seed its ants build the same tours as the CPU's.
/// Its local search is another: 2-opt, Or-opt and the exchange of two stretches. The host re-costs
/// every tour that comes back.
std::unique_ptr<Swarm> make_device_swarm(SwarmPlan&& plan);

/// How many ants are on the device at once: up to 256 MiB of tours. More take turns.
inline int device_seats(int nodes, const Parameters& resolved) {
  return std::min(*resolved.ants, std::clamp((1 << 25) / nodes, 32, 16'384));
}

}  // namespace atta::tour
