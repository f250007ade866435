#include "colonies/core/elite_set.hpp"

#include <algorithm>
#include <utility>

namespace atta {

bool EliteSet::offer(Solution solution) {
  if (!(solution.cost < entry_cost())) return false;
  const auto [first, last] =
      std::equal_range(solutions_.begin(), solutions_.end(), solution,
                       [](const Solution& a, const Solution& b) { return a.cost < b.cost; });
  if (std::find(first, last, solution) != last) return false;
  solutions_.insert(last, std::move(solution));
  if (static_cast<int>(solutions_.size()) > capacity_) solutions_.pop_back();
  return true;
}

}  // namespace atta
