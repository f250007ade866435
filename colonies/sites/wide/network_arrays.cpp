#include "colonies/sites/wide/network_arrays.hpp"

#include <numeric>

#include "colonies/core/parallel.hpp"

namespace atta::sites {
namespace {

LightLoad light(const Load& load) {
  return {static_cast<float>(load.demand), static_cast<float>(load.variance)};
}

/// The most that fits, of customers like the mean one.
Load fullest_load(const RuledSite& site, const Load& total, bool stocked) {
  const auto share = [&](double part) { return Load{part * total.demand, part * total.variance}; };
  if (!stocked) return {std::min(site.capacity, total.demand), 0};
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 30; ++halving) {
    const Policy policy = site.estimate(share((low + high) / 2));
    (policy.capacity_excess > 0 || policy.order_excess > 0 ? high : low) = (low + high) / 2;
  }
  return share(low);
}

/// What a unit of the first customer that no longer fits is worth, in the site's knapsack.
double critical_price(const Preprocessing& preprocessing, int site, double room, double rate) {
  const Network& network = *preprocessing.network;
  std::vector<std::pair<double, double>> worths;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    const double demand = network.customers[customer].demand;
    const double worth = preprocessing.root.multipliers[customer] - network.lane(site, customer);
    if (demand > 0 && worth > rate * demand) worths.emplace_back(worth / demand, demand);
  }
  std::ranges::sort(worths, std::greater());
  for (const auto& [worth, demand] : worths) {
    if ((room -= demand) < 0) return worth;
  }
  return rate;
}

LightSite light_site(const Preprocessing& preprocessing, int index, const Load& total) {
  const Network& network = *preprocessing.network;
  const RuledSite& site = network.sites[index];
  const Stocking& stock = site.stocking;
  const Load full = fullest_load(site, total, network.stocked);
  const double full_cost = estimated_load_cost(site, full, network.stocked).cost;
  const double half_cost =
      estimated_load_cost(site, {full.demand / 2, full.variance / 2}, network.stocked).cost;
  const double rate = full.demand > 0 ? 2 * (full_cost - half_cost) / full.demand : 0;
  const auto single = [](double value) { return static_cast<float>(value); };
  return {single(site.fixed_cost),
          single(site.capacity),
          single(site.min_load),
          site.status == Status::kOpen,
          {single(stock.order_cost), single(stock.holding_cost), single(stock.max_order),
           single(stock.review_period), single(stock.service_factor), single(stock.peak_factor),
           stock.model},
          single(full.demand),
          single(site.fixed_cost + full_cost),
          single(rate),
          single(critical_price(preprocessing, index, full.demand, rate))};
}

}  // namespace

NetworkArrays::NetworkArrays(const Preprocessing& preprocessing, int threads)
    : nowhere(preprocessing.network->nowhere),
      stocked(preprocessing.network->stocked),
      sites(preprocessing.network->sites.size()),
      lane_costs(preprocessing.network->lane_costs.size()) {
  const Network& network = *preprocessing.network;
  const Load total = std::accumulate(network.customers.begin(), network.customers.end(), Load{});
  for (const Load& load : network.customers) customers.push_back(light(load));
  parallel_rows(threads, network.site_count(), network.customer_count(), [&](int first, int last) {
    for (int site = first; site < last; ++site)
      sites[site] = light_site(preprocessing, site, total);
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      for (int site = first; site < last; ++site)
        lane_costs[customer * sites.size() + site] =
            static_cast<float>(network.lane(site, customer));
    }
  });
}

NetworkView NetworkArrays::view() const {
  return {static_cast<int>(sites.size()),
          static_cast<int>(customers.size()),
          nowhere,
          stocked,
          sites.data(),
          customers.data(),
          lane_costs.data()};
}

PlanArrays::PlanArrays(const Network& network, std::span<const Assignment> plans,
                       std::span<const double> site_weights) {
  const Tier& tier = network.tier;
  for (const Assignment& plan : plans) {
    const OpenFlags open = network.open_sites(plan);
    const std::vector<Load> loads = network.loads(plan);
    const std::vector<int> counts = network.head_counts(plan);
    std::vector<int> next(counts.size());
    std::exclusive_scan(counts.begin(), counts.end(), next.begin(), 0);
    const auto in_plan = [&](int site) {
      return SiteInPlan{site, next[site], counts[site],
                        static_cast<float>(std::max(site_weights[site], 1e-30)),
                        light(loads[site])};
    };
    const int open_count = static_cast<int>(std::ranges::count(open, 1));
    PlanHead& head =
        heads.emplace_back(PlanHead{0, 0, open_count - tier.min_open, tier.max_open - open_count});
    if (network.nowhere >= 0) head.nowhere = in_plan(network.nowhere);
    std::vector<bool> taken(tier.groups.size());
    for (int site = 0; site < network.site_count(); ++site) {
      if (open[site] == 0 || site == network.nowhere) continue;
      if (tier.sites[site].group >= 0) taken[tier.sites[site].group] = true;
      sites.push_back(in_plan(site));
      ++head.open;
    }
    for (int site = 0; site < network.site_count(); ++site) {
      const int group = tier.sites[site].group;
      if (open[site] != 0 || !(site_weights[site] > 0) || (group >= 0 && taken[group])) continue;
      sites.push_back(in_plan(site));
      ++head.closed;
    }
    sites.resize(heads.size() * network.sites.size());
    const std::size_t row = members.size();
    members.resize(row + plan.size());
    for (int customer = 0; customer < network.customer_count(); ++customer)
      members[row + next[plan[customer]]++] = customer;
  }
}

}  // namespace atta::sites
