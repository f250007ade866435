#include "colonies/sites/search/lane_trails.hpp"

#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

Attraction lane_attraction(const Preprocessing& preprocessing, const Parameters& resolved) {
  const Network& network = *preprocessing.network;
  const int n = network.customer_count();
  const int m = network.site_count();
  const std::vector<double>& opening_bounds = preprocessing.first_opening_bounds;
  const double least_bound = *std::min_element(opening_bounds.begin(), opening_bounds.end());
  // The lane, the load at the site's prices, and the customer's share of the site's reduced cost.
  const auto reduced_cost = [&](int customer, int site) {
    const Load& load = network.customers[customer];
    const double most = network.envelopes[site].most_demand;
    if (load.demand > most || opening_bounds[site] == kInfinity) return kInfinity;
    return network.lane(site, customer) + load.dot(preprocessing.prices[site]) +
           (opening_bounds[site] - least_bound) * (most > 0 ? load.demand / most : 1);
  };
  const int width = *resolved.candidates == 0 ? m : std::min(*resolved.candidates, m);
  std::vector<std::int32_t> targets(static_cast<std::size_t>(n) * width);
  std::vector<std::pair<double, double>> least_and_scale(n);
  parallel_rows(resolved.threads, n, m, [&](int first, int last) {
    std::vector<std::pair<double, int>> ranked(m);
    for (int customer = first; customer < last; ++customer) {
      for (int site = 0; site < m; ++site) ranked[site] = {reduced_cost(customer, site), site};
      std::partial_sort(ranked.begin(), ranked.begin() + width, ranked.end());
      for (int slot = 0; slot < width; ++slot)
        targets[static_cast<std::size_t>(customer) * width + slot] = ranked[slot].second;
      const double spread = ranked[std::min(3, width - 1)].first - ranked[0].first;
      least_and_scale[customer] = {ranked[0].first, spread > 0 && spread < kInfinity
                                                        ? LnsTuning::kHeuristicScale * spread
                                                        : 1};
    }
  });
  const auto heuristic = [&](int customer, int site) {
    const auto [least, scale] = least_and_scale[customer];
    const double cost = reduced_cost(customer, site);
    return cost == kInfinity ? 0 : 1 / (scale + cost - least);
  };
  return {Trails(ChoiceTable::listed(n, m, width, targets), 1), heuristic, *resolved.alpha,
          *resolved.beta, resolved.threads};
}

}  // namespace

LaneTrails::LaneTrails(const Preprocessing& preprocessing, const Parameters& resolved)
    : MirroredTrails(lane_attraction(preprocessing, resolved), resolved.threads),
      persistence_(*resolved.persistence),
      alpha_(*resolved.alpha) {}

void LaneTrails::follow_plans(std::span<const Solution* const> plans) {
  if (plans.empty()) return;
  const ChoiceTable& table = attraction().table();
  std::vector<std::int32_t> users(table.cells());
  for (const Solution* plan : plans) {
    for (int customer = 0; customer < table.rows(); ++customer) {
      const int slot = table.slot_of(customer, plan->choices[customer]);
      if (slot >= 0) ++users[table.cell(customer, slot)];
    }
  }
  follow(users, plans.size(), persistence_, LnsTuning::kUnusedLane);
}

Assignment LaneTrails::following(const TrailMatrix& other, Assignment plan) const {
  if (!read().fits(other)) return plan;
  for (int customer = 0; customer < other.rows; ++customer) {
    const auto shares = other.row(customer);
    const auto [weakest, strongest] = std::minmax_element(shares.begin(), shares.end());
    if (*strongest > LnsTuning::kStandingOut * *weakest)
      plan[customer] = other.target(customer, static_cast<int>(strongest - shares.begin()));
  }
  return plan;
}

std::vector<double> LaneTrails::of_sites() const {
  return read().column_weights(LnsTuning::kUnusedLane, alpha_);
}

}  // namespace atta::sites
