#pragma once

#include <vector>

namespace atta::network {

/// τ^α of each lane, and of each gate from the Program's first on; at most 1. Empty lists have no
/// favourites.
struct Appeals {
  std::vector<float> lanes;
  std::vector<float> gates;

  double of_lane(int lane) const { return lanes.empty() || lane < 0 ? 1 : lanes[lane]; }
  double of_gate(int gate) const { return gates.empty() ? 1 : gates[gate]; }
};

}  // namespace atta::network
