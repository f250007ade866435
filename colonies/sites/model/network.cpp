#include "colonies/sites/model/network.hpp"

#include <algorithm>

namespace atta::sites {

std::vector<Status> Network::statuses() const {
  std::vector<Status> result;
  for (const Site& site : sites) result.push_back(site.status);
  return result;
}

std::vector<Load> Network::loads(std::span<const std::int32_t> assignment) const {
  std::vector<Load> result(sites.size());
  for (int customer = 0; customer < customer_count(); ++customer) {
    result[assignment[customer]] = result[assignment[customer]] + customers[customer];
  }
  return result;
}

std::vector<int> Network::head_counts(std::span<const std::int32_t> assignment) const {
  std::vector<int> result(sites.size());
  for (const int site : assignment) ++result[site];
  return result;
}

OpenFlags Network::open_sites(std::span<const std::int32_t> assignment) const {
  OpenFlags open(sites.size());
  for (const int site : assignment) open[site] = 1;
  tier.complete(open);
  return open;
}

Tier Network::real_tier() const {
  Tier real = tier;
  if (nowhere < 0) return real;
  real.sites.pop_back();
  real.min_open = std::max(0, real.min_open - 1);
  --real.max_open;
  return real;
}

bool Network::has_least_loads() const {
  return std::ranges::any_of(sites, [](const RuledSite& site) { return site.min_load > 0; });
}

double Network::cost(std::span<const std::int32_t> assignment) const {
  const std::vector<Load> load = loads(assignment);
  const OpenFlags open = open_sites(assignment);
  if (!tier.allows(open)) return kInfinity;
  long double sum = 0;
  for (int site = 0; site < site_count(); ++site) {
    if (open[site] == 0) continue;
    const LoadCost own = load_cost(sites[site], load[site], stocked);
    if (own.excess > 0) return kInfinity;
    sum += sites[site].fixed_cost + own.cost;
  }
  for (int customer = 0; customer < customer_count(); ++customer) {
    sum += lane(assignment[customer], customer);
  }
  return static_cast<double>(sum);
}

Network Network::subnetwork(std::span<const int> site_ids, std::span<const int> customer_ids,
                            const OpenFlags& open) const {
  Network part{.stocked = stocked, .refined = refined};
  if (site_ids.back() == nowhere) part.nowhere = static_cast<int>(site_ids.size()) - 1;
  for (const int customer : customer_ids) {
    part.customers.push_back(customers[customer]);
    part.bulks.push_back(bulks[customer]);
  }
  OpenFlags outside = open;
  for (const int site : site_ids) outside[site] = 0;
  part.tier = {{}, tier.groups, tier.min_open, tier.max_open};
  std::vector<bool> taken(tier.groups.size());
  for (int site = 0; site < site_count(); ++site) {
    if (outside[site] == 0) continue;
    --part.tier.min_open;
    --part.tier.max_open;
    if (tier.sites[site].group >= 0) taken[tier.sites[site].group] = true;
  }
  part.lane_costs.reserve(site_ids.size() * customer_ids.size());
  for (const int site : site_ids) {
    Tier::Site& terms = part.tier.sites.emplace_back(tier.sites[site]);
    if (terms.group >= 0 && taken[terms.group]) terms.status = Status::kClosed;
    part.sites.emplace_back(sites[site]).status = terms.status;
    part.envelopes.push_back(envelopes[site]);
    for (const int customer : customer_ids) part.lane_costs.push_back(lane(site, customer));
  }
  return part;
}

}  // namespace atta::sites
