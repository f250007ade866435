#pragma once

#include <vector>

namespace atta::tour {

/// The cycles of a permutation, each with its nodes in order from the least.
inline std::vector<std::vector<int>> cycles_of(const std::vector<int>& successor) {
  std::vector<std::vector<int>> cycles;
  std::vector<bool> seen(successor.size());
  for (int first = 0; first < std::ssize(successor); ++first) {
    if (seen[first]) continue;
    std::vector<int>& cycle = cycles.emplace_back();
    for (int node = first; !seen[node]; node = successor[node]) {
      seen[node] = true;
      cycle.push_back(node);
    }
  }
  return cycles;
}

}  // namespace atta::tour
