#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace atta {

/// A pheromone matrix as it travels between colonies. Each row sums to 1 and names its targets, so
/// that colonies with other trail scales or candidate lists can blend it.
struct TrailShares {
  int rows = 0;
  int width = 0;
  std::vector<std::int32_t> targets;  ///< rows × width; empty if slot s is target s in every row
  std::vector<float> shares;          ///< rows × width

  std::size_t cell(int row, int slot) const { return static_cast<std::size_t>(row) * width + slot; }
  std::span<const float> row(int row) const {
    return std::span(shares).subspan(cell(row, 0), width);
  }
  int target(int row, int slot) const { return targets.empty() ? slot : targets[cell(row, slot)]; }

  bool operator==(const TrailShares&) const = default;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& rows& width& targets& shares;
  }
};

}  // namespace atta
