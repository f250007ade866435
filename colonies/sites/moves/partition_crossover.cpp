#include "colonies/sites/moves/partition_crossover.hpp"

#include "colonies/maths/disjoint_sets.hpp"

namespace atta::sites {
namespace {

std::vector<double> site_costs(const Network& network, const Assignment& plan) {
  const std::vector<Load> loads = network.loads(plan);
  const std::vector<int> served = network.head_counts(plan);
  std::vector<double> costs(loads.size());
  for (int index = 0; index < network.site_count(); ++index) {
    const RuledSite& site = network.sites[index];
    if (served[index] == 0 && site.status != Status::kOpen) continue;
    const LoadCost own = load_cost(site, loads[index], network.stocked);
    costs[index] =
        own.excess > 0 || site.status == Status::kClosed ? kInfinity : site.fixed_cost + own.cost;
  }
  return costs;
}

}  // namespace

Assignment partition_crossover(const Network& network, Assignment plan, const Assignment& other) {
  // Being unserved ties nothing together.
  const auto anchor = [&](int customer) {
    return plan[customer] == network.nowhere ? other[customer] : plan[customer];
  };
  DisjointSets parts(network.site_count());
  std::vector<int> moved;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    if (plan[customer] == other[customer]) continue;
    moved.push_back(customer);
    if (other[customer] != network.nowhere) parts.unite(anchor(customer), other[customer]);
  }
  const std::vector<double> before = site_costs(network, plan);
  const std::vector<double> after = site_costs(network, other);
  std::vector<double> changes(before.size());
  for (int site = 0; site < network.site_count(); ++site)
    changes[parts.find(site)] += after[site] - before[site];
  for (const int customer : moved)
    changes[parts.find(anchor(customer))] +=
        network.lane(other[customer], customer) - network.lane(plan[customer], customer);
  for (const int customer : moved) {
    if (changes[parts.find(anchor(customer))] < 0) plan[customer] = other[customer];
  }
  return plan;
}

}  // namespace atta::sites
