#pragma once

#include <algorithm>
#include <optional>

#include "colonies/trails/trail_matrix.hpp"

namespace atta::test {

inline std::optional<float> level_on(const TrailMatrix& trails, int row, int target) {
  for (int slot = 0; slot < trails.width; ++slot) {
    if (trails.target(row, slot) == target) return trails.row(row)[slot];
  }
  return std::nullopt;
}

inline int strongest_target(const TrailMatrix& trails, int row) {
  const auto levels = trails.row(row);
  return trails.target(row, static_cast<int>(std::ranges::max_element(levels) - levels.begin()));
}

}  // namespace atta::test
