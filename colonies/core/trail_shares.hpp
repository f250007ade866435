#pragma once

#include <cstdint>
#include <vector>

namespace atta {

/// A pheromone matrix as it travels between colonies. Each row sums to 1 and names its targets, so
/// that colonies with other trail scales or candidate lists can blend it.
struct TrailShares {
  int rows = 0;
  int width = 0;
  std::vector<std::int32_t> targets;  ///< rows × width; empty if slot s is target s in every row
  std::vector<float> shares;          ///< rows × width

  bool operator==(const TrailShares&) const = default;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& rows& width& targets& shares;
  }
};

}  // namespace atta
