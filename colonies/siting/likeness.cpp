#include "colonies/siting/likeness.hpp"
#include <algorithm>
#include "colonies/core/solution.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta {

const std::vector<int>& Likeness::ranks_around(int site) const {
  constexpr std::size_t kMostRanksKept = 8'000'000;
  if (const auto known = ranks_.find(site); known != ranks_.end()) return known->second;
  if (ranks_.size() * profiles_.size() > kMostRanksKept) ranks_.clear();
  Ranking nearest;
  for (int other = 0; other < std::ssize(profiles_); ++other) {
    double distance = profiles_[other].empty() ? kInfinity : 0;
    for (std::size_t at = 0; at < std::min(profiles_[site].size(), profiles_[other].size()); ++at) {
      const auto [low, high] = std::minmax(profiles_[site][at], profiles_[other][at]);
      distance += low == high ? 0 : 1 - low / high;
    }
    nearest.add(other, other == site ? -1 : distance);
  }
  std::vector<int>& ranks = ranks_[site] = std::vector<int>(profiles_.size());
  for (int rank = 0; const int other : nearest.first()) ranks[other] = rank++;
  return ranks;
}

}  // namespace atta
