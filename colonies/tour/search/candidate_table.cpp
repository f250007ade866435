#include "colonies/tour/search/candidate_table.hpp"

#include <algorithm>

namespace atta::tour {

ChoiceTable candidate_table(const Preprocessing& preprocessing, const NeighbourLists& lists,
                            const Parameters& parameters) {
  const int n = preprocessing.size();
  if (*parameters.candidates == 0) return ChoiceTable::complete(n, n);
  const int width = std::min(*parameters.candidates, n - 1);
  const NeighbourLists nearest =
      width > lists.width() ? preprocessing.proximity().nearest(width, parameters.threads) : lists;
  std::vector<std::int32_t> targets;
  for (int node = 0; node < n; ++node) {
    const auto own = lists.of(node);
    targets.insert(targets.end(), own.begin(), own.end());
    for (const int other : nearest.of(node)) {
      if (std::count(own.begin(), own.end(), other) == 0) targets.push_back(other);
    }
    targets.resize(static_cast<std::size_t>(node + 1) * width);
  }
  return ChoiceTable::listed(n, n, width, targets);
}

}  // namespace atta::tour
