#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace atta {

/// Trails as they travel between colonies and into checkpoints. Each row names its targets, so that
/// a colony with other candidate lists can take them in.
struct TrailMatrix {
  int rows = 0;
  int width = 0;
  std::vector<std::int32_t> targets;  ///< rows × width; empty if slot s is target s in every row
  std::vector<float> levels;          ///< rows × width

  std::size_t cell(int row, int slot) const { return static_cast<std::size_t>(row) * width + slot; }
  std::span<const float> row(int row) const {
    return std::span(levels).subspan(cell(row, 0), width);
  }
  int target(int row, int slot) const { return targets.empty() ? slot : targets[cell(row, slot)]; }
  bool operator==(const TrailMatrix&) const = default;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& rows& width& targets& levels;
  }
};

}  // namespace atta
