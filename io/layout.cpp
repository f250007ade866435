#include "io/layout.hpp"

#include "io/tables/name_index.hpp"

namespace atta::io {

TrailMatrix carry_trails(const TrailMatrix& trails, const TrailNames& from, const TrailNames& to) {
  if (from == to) return trails;
  if (trails.rows != std::ssize(from.rows) || trails.width > std::ssize(from.targets)) return {};
  const NameIndex old_rows(from.rows, "");
  const NameIndex new_targets(to.targets, "");
  std::vector<int> renumbered;
  for (const std::string& name : from.targets)
    renumbered.push_back(new_targets.find(name).value_or(-1));

  TrailMatrix result{static_cast<int>(to.rows.size()),
                     std::min<int>(trails.width, to.targets.size())};
  result.targets.resize(to.rows.size() * result.width);
  result.levels.resize(result.targets.size());
  for (std::size_t row = 0; row < to.rows.size(); ++row) {
    const auto old_row = old_rows.find(to.rows[row]);
    // Slots are filled from the end, so that the empty ones, which name target 0, hide nothing.
    std::size_t filled = (row + 1) * result.width;
    for (int slot = 0; old_row && slot < trails.width && filled > row * result.width; ++slot) {
      const std::size_t cell = static_cast<std::size_t>(*old_row) * trails.width + slot;
      const int target = trails.targets.empty() ? slot : trails.targets[cell];
      if (target >= std::ssize(renumbered) || renumbered[target] < 0) continue;
      result.targets[--filled] = renumbered[target];
      result.levels[filled] = trails.levels[cell];
    }
  }
  return result;
}

}  // namespace atta::io
