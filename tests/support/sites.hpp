#pragma once

#include <algorithm>
#include <cmath>

#include "colonies/core/names.hpp"
#include "colonies/core/random.hpp"
#include "colonies/sites/problem.hpp"
#include "tests/support/search.hpp"

namespace atta::test {

/// Small and awkward: zeros, fractions, missing lanes, forced sites and tight capacities all occur.
inline sites::Instance awkward_sites(int m, int n, bool stocked, std::uint64_t seed) {
  Random random({seed});
  const double unit = seed % 3 == 0 ? 0.1 : 1;
  const auto amount = [&](int most) {
    return random.below(8) == 0 ? 0 : unit * (1 + random.below(most));
  };
  sites::Instance instance{.site_names = numbered_names(m, "S"),
                           .customer_names = numbered_names(n, "C")};
  for (int customer = 0; customer < n; ++customer) {
    const double deviation = stocked ? amount(8) : 0;
    instance.customers.push_back({amount(20), deviation * deviation});
  }
  const int room = (stocked ? 150 : 50) * n / m;
  for (int site = 0; site < m; ++site) {
    const int status = random.below(12);
    instance.sites.push_back(
        {amount(200),
         amount(room),
         status < 3 ? static_cast<sites::Status>(status) : sites::Status::kFree,
         {amount(300), amount(5), unit * (5 + random.below(room)), 1.0 + random.below(3),
          1.0 * random.below(4)}});
    if (seed % 7 == 3) instance.sites.back().stocking.review_period -= 1;  // some become continuous
    for (int customer = 0; customer < n; ++customer)
      instance.matrix.push_back(random.below(10) == 0 ? kInfinity : amount(60));
  }
  if (stocked) instance.service = {1.648, 1.2};
  if (seed / 2 % 2 == 1) instance.stock_model = sites::StockModel::kPaper;
  if (!stocked && seed % 4 == 1) instance.tariff = {.unit_price = 3, .penalty_factor = 1.5};
  return instance;
}

/// One to five sites, and so few customers that all plans can be listed.
inline sites::SiteProblem small_sites(bool stocked, std::uint64_t seed) {
  return sites::SiteProblem(awkward_sites(1 + static_cast<int>(seed % 5),
                                          1 + static_cast<int>(seed / 5 % (stocked ? 6 : 7)),
                                          stocked, seed));
}

/// The lanes of a site all cost the same.
inline sites::Instance depots(const std::vector<sites::Site>& sites,
                              const std::vector<double>& lanes,
                              const std::vector<double>& demands) {
  sites::Instance instance{numbered_names(std::ssize(sites), "S"), sites,
                           numbered_names(std::ssize(demands), "C")};
  for (const double demand : demands) instance.customers.push_back({demand});
  for (const double lane : lanes)
    instance.matrix.insert(instance.matrix.end(), demands.size(), lane);
  return instance;
}

inline std::unique_ptr<Colony> locate(const sites::Instance& instance,
                                      const char* algorithm = "colony") {
  return search(sites::SiteProblem(instance), with_algorithm(algorithm), 5);
}

/// Equations 11 to 19 of Cabrera et al. for one warehouse, without its fixed cost.
inline double stock_cost_by_the_paper(const sites::Site& site, const sites::ServiceLevels& levels,
                                      double demand, double variance) {
  const sites::Stocking& own = site.stocking;
  const double r = std::max(own.review_period, sites::kContinuousReview);
  const double safety =
      levels.z_service * std::sqrt((own.review_period + own.lead_time) * variance);
  const double undershoot = demand > 0 ? variance / (2 * demand) + r * demand / 2 : 0;
  const double peak = demand * r + safety + levels.z_capacity * std::sqrt(own.lead_time * variance);
  const double limit = std::min(site.capacity - peak, own.max_order - undershoot);
  if (limit < -1e-11) return kInfinity;
  const double ordering = own.order_cost * demand;
  const double economic = ordering == 0 ? 0 : std::sqrt(2 * ordering / own.holding_cost);
  const double batch = undershoot + std::clamp(economic - undershoot, 0.0, std::max(limit, 0.0));
  return (batch > 0 ? ordering / batch : 0) +
         own.holding_cost * (batch / 2 + demand * r + safety - undershoot);
}

/// Its feasibility is worked out here. real_policy_test.cpp compares the cost with simulations.
inline double real_stock_cost(const sites::Site& given, const sites::ServiceLevels& levels,
                              double demand, double variance) {
  sites::Site site = given;
  sites::Stocking& own = site.stocking;
  own.service_factor = levels.z_service * std::sqrt(own.review_period + own.lead_time);
  own.peak_factor = own.service_factor + levels.z_capacity * std::sqrt(own.lead_time);
  own.review_period = std::max(own.review_period, sites::kContinuousReview);
  const double order = demand * own.review_period;
  if (order > own.max_order + 1e-11 ||
      order + own.peak_factor * std::sqrt(variance) > site.capacity + 1e-11)
    return kInfinity;
  const sites::Policy policy = site.policy({demand, variance});
  return policy.cycle_cost + policy.safety_cost;
}

/// The cost of a plan of an instance with a matrix, by none of the search's code.
inline double cost_by_the_papers(const sites::Instance& instance, const sites::Assignment& plan) {
  const std::size_t m = instance.sites.size();
  const std::size_t n = plan.size();
  double cost = 0;
  for (std::size_t site = 0; site <= m; ++site) {
    double demand = 0;
    double variance = 0;
    bool used = false;
    for (std::size_t customer = 0; customer < n; ++customer) {
      if (plan[customer] != static_cast<int>(site)) continue;
      used = true;
      demand += instance.customers[customer].demand;
      variance += instance.customers[customer].variance;
      if (site < m && (instance.service || instance.customers[customer].demand > 0))
        cost += instance.matrix[site * n + customer];
    }
    if (site == m) {
      if (used) cost += demand * *instance.tariff.unit_price * *instance.tariff.penalty_factor;
      break;
    }
    const sites::Site& own = instance.sites[site];
    if (!used && own.status != sites::Status::kOpen) continue;
    if (own.status == sites::Status::kClosed) return kInfinity;
    if (!instance.service && demand > own.capacity + 1e-9) return kInfinity;
    cost += own.fixed_cost;
    const bool is_real = instance.stock_model == sites::StockModel::kReal;
    if (instance.service)
      cost += (is_real ? real_stock_cost : stock_cost_by_the_paper)(own, *instance.service, demand,
                                                                    variance);
  }
  return cost;
}

template <class Visitor>
void for_each_plan(const sites::Instance& instance, const Visitor& visit) {
  const auto choices = std::ssize(instance.sites) + (instance.tariff.unit_price ? 1 : 0);
  sites::Assignment plan(instance.customers.size(), 0);
  for (std::size_t carry = 0; carry < plan.size();) {
    visit(plan);
    for (carry = 0; carry < plan.size() && ++plan[carry] == choices; ++carry) plan[carry] = 0;
  }
}

/// The costs of all feasible plans, in rising order.
inline std::vector<double> enumerate_plans(sites::Instance instance) {
  if (instance.matrix.empty()) instance.matrix = instance.network().lane_costs;
  std::vector<double> costs;
  for_each_plan(instance, [&](const sites::Assignment& plan) {
    if (const double cost = cost_by_the_papers(instance, plan); cost < kInfinity)
      costs.push_back(cost);
  });
  std::sort(costs.begin(), costs.end());
  return costs;
}

}  // namespace atta::test
