#include "colonies/sites/district.hpp"

#include <utility>

namespace atta::sites {
namespace {

/// Those with the cheapest lanes to the customer first, give or take a little.
std::vector<int> sites_around(const Network& network, int customer, Random& random) {
  std::vector<std::pair<double, int>> ranked;
  for (int site = 0; site < network.site_count(); ++site) {
    if (site == network.nowhere || network.sites[site].status == Status::kClosed) continue;
    const double lane = std::min(network.lane(site, customer), 1e300);
    ranked.emplace_back((lane + 1e-9) * (1 + 0.5 * random.uniform()), site);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<int> sites;
  for (const auto& [cost, site] : ranked) sites.push_back(site);
  return sites;
}

/// Unserved customers may be many, so a district takes those with the cheapest lanes into it.
void add_unserved(const Network& network, std::span<const std::int32_t> plan, District& district,
                  Random& random) {
  std::vector<std::pair<double, int>> unserved;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    if (plan[customer] != network.nowhere) continue;
    double least = kInfinity;
    for (const int site : district.sites) least = std::min(least, network.lane(site, customer));
    const double saving = network.lane(network.nowhere, customer) - least;
    const double per_unit = saving / (network.customers[customer].demand + 1e-9);
    if (saving > 0) unserved.emplace_back(-per_unit * (1 + random.uniform()), customer);
  }
  std::sort(unserved.begin(), unserved.end());
  unserved.resize(std::min(unserved.size(), district.customers.size() + 50));
  for (const auto& [order, customer] : unserved) district.customers.push_back(customer);
  district.sites.push_back(network.nowhere);
}

}  // namespace

District draw_district(const Network& network, std::span<const std::int32_t> plan,
                       std::span<const double> weights, Random& random) {
  const int open = static_cast<int>(3 * std::pow(16.0 / 3, random.uniform()));
  const int closed = random.uniform() < 0.2 ? 0 : open + 4;
  const std::vector<int> served = network.head_counts(plan);
  District district;
  std::vector<bool> inside(network.sites.size());
  std::vector<std::pair<double, int>> draws;
  for (const int site : sites_around(network, random.below(network.customer_count()), random)) {
    if (district.open == open && std::ssize(draws) >= closed) break;
    if (served[site] == 0) {
      if (weights[site] > 0) draws.emplace_back(-std::log(random.uniform()) / weights[site], site);
    } else if (district.open < open) {
      district.sites.push_back(site);
      inside[site] = true;
      ++district.open;
    }
  }
  std::sort(draws.begin(), draws.end());
  district.closed = std::min(closed, static_cast<int>(draws.size()));
  for (const auto& [draw, site] : std::span(draws).first(district.closed))
    district.sites.push_back(site);
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    if (inside[plan[customer]]) district.customers.push_back(customer);
  }
  if (network.nowhere >= 0) add_unserved(network, plan, district, random);
  for (const int customer : district.customers) {
    district.present.push_back(
        static_cast<int>(std::find(district.sites.begin(), district.sites.end(), plan[customer]) -
                         district.sites.begin()));
  }
  return district;
}

std::vector<Status> District::first_statuses(const Network& part, Random& random) const {
  std::vector<Status> statuses = part.statuses();
  if (closed == 0 || random.uniform() > 0.8) return statuses;
  const bool opening = open == 0 || random.below(2) == 0;
  Status& status =
      statuses[opening ? open + random.below(std::min(closed, 2)) : random.below(open)];
  if (status == Status::kFree) status = opening ? Status::kOpen : Status::kClosed;
  return statuses;
}

}  // namespace atta::sites
