#pragma once

#include "colonies/planning/team.hpp"
#include "src/islands/world.hpp"

namespace atta::planning {

/// Collective. The world's other ranks, or null if it has none. The world must outlive them.
std::unique_ptr<Peers> peers_in(const World& world);

}  // namespace atta::planning
