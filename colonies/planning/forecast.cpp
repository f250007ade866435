#include "colonies/planning/forecast.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/planning/tuning.hpp"

namespace atta::planning {
namespace {

double forecast_cost(const Costing& costing) {
  const double cost = costing.best.cost;
  if (cost == kInfinity) return cost;
  return cost - std::min(cost - costing.bound, DesignSearchTuning::kMostExpectedGain * cost) /
                    std::pow(1 + costing.effort, 2);
}

}  // namespace

Forecast::Forecast(const CostBook& costs, const CostBook& estimates,
                   const std::vector<Design>& pool)
    : costs_(costs), estimates_(estimates), ratios_(costs.situations().size(), kInfinity) {
  for (const Design& design : pool) {
    for (const auto& [situation, costing] : costs.page(design)) {
      const Costing* estimate = estimates.find(design, situation);
      if (estimate != nullptr && estimate->bound > 0 && estimate->bound < kInfinity)
        ratios_[situation] = std::min(ratios_[situation], forecast_cost(costing) / estimate->bound);
    }
  }
  std::vector<double> known = ratios_;
  std::erase(known, kInfinity);
  const double mean =
      known.empty() ? 1
                    : std::reduce(known.begin(), known.end()) / static_cast<double>(known.size());
  std::ranges::replace(ratios_, kInfinity, mean);
}

std::vector<std::optional<double>> Forecast::of(const Design& design) const {
  std::vector<std::optional<double>> costs(ratios_.size());
  for (const auto& [situation, estimate] : estimates_.page(design))
    costs[situation] =
        estimate.bound == kInfinity ? kInfinity : estimate.bound * ratios_[situation];
  for (const auto& [situation, costing] : costs_.page(design))
    costs[situation] = forecast_cost(costing);
  return costs;
}

Options Forecast::options(const std::vector<Design>& designs) const {
  Options result{designs};
  for (const Design& design : designs) {
    std::vector<double>& row = result.costs.emplace_back();
    for (const std::optional<double> cost : of(design)) row.push_back(cost.value_or(kInfinity));
  }
  return result;
}

}  // namespace atta::planning
