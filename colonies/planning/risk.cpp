#include "colonies/planning/risk.hpp"

#include <algorithm>
#include <numeric>

namespace atta::planning {

std::vector<double> Risk::weights(std::span<const double> costs) const {
  std::vector<int> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  if (tail_ < 1)
    std::ranges::stable_sort(order, std::greater(), [&](int scenario) { return costs[scenario]; });
  std::vector<double> result(costs.size());
  double left = 1;
  for (const int scenario : order) {
    if (costs[scenario] == kInfinity) continue;
    const double own = probabilities_[scenario];
    result[scenario] = tail_ == 1 ? own : tail_ > 0 ? std::min(left, own / tail_) : left;
    left -= result[scenario];
  }
  return result;
}

Verdict Risk::verdict_on(std::span<const double> costs) const {
  const std::vector<double> shares = weights(costs);
  Verdict verdict{0, 0};
  for (std::size_t scenario = 0; scenario < costs.size(); ++scenario) {
    if (costs[scenario] == kInfinity) {
      verdict.unserved += probabilities_[scenario];
    } else {
      verdict.value += shares[scenario] * costs[scenario];
    }
  }
  return verdict;
}

double Risk::value(std::span<const double> costs) const {
  const Verdict verdict = verdict_on(costs);
  return verdict.serves_all() ? verdict.value : kInfinity;
}

Verdict Risk::judge(const Options& options) const {
  Verdict best;
  int chosen = -1;
  for (int design = 0; design < std::ssize(options.designs); ++design) {
    const Verdict own = verdict_on(options.costs[design]);
    if (!own.beats(best)) continue;
    best = own;
    chosen = design;
  }
  if (chosen < 0) return best;
  const std::vector<double> shares = weights(options.costs[chosen]);
  for (int scenario = 0; scenario < std::ssize(shares); ++scenario) {
    if (options.costs[chosen][scenario] < kInfinity)
      best.uses.push_back({chosen, scenario, shares[scenario]});
  }
  return best;
}

}  // namespace atta::planning
