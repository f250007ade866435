#include "colonies/sites/moves/shift_plan.hpp"

#include <numeric>
#include <utility>

namespace atta::sites {

ShiftPlan::ShiftPlan(const Network& network, Assignment assignment)
    : network_(&network),
      plan_{network.cost(assignment), std::move(assignment)},
      loads_(network.loads(plan_.choices)),
      served_(network.head_counts(plan_.choices)) {}

std::optional<ShiftPlan> ShiftPlan::at_random(const Network& network, Random& random) {
  std::vector<int> customers(network.customers.size());
  std::iota(customers.begin(), customers.end(), 0);
  std::stable_sort(customers.begin(), customers.end(), [&](int a, int b) {
    return network.customers[a].demand > network.customers[b].demand;
  });
  std::vector<Load> loads(network.sites.size());
  Assignment assignment(customers.size());
  for (const int customer : customers) {
    std::vector<int> roomy;
    for (int site = 0; site < network.site_count(); ++site) {
      if (network.sites[site].status != Status::kClosed &&
          network.lane(site, customer) < kInfinity &&
          estimated_load_cost(network.sites[site], loads[site] + network.customers[customer],
                              network.stocked)
                  .excess == 0) {
        roomy.push_back(site);
      }
    }
    if (roomy.empty()) return std::nullopt;
    const int site = assignment[customer] = roomy[random.below(static_cast<int>(roomy.size()))];
    loads[site] = loads[site] + network.customers[customer];
  }
  return ShiftPlan(network, std::move(assignment));
}

double ShiftPlan::site_cost(int site, const Load& load, int served) const {
  const RuledSite& own = network_->sites[site];
  if (served == 0 && own.status != Status::kOpen) return 0;
  const LoadCost stock = estimated_load_cost(own, load, network_->stocked);
  return stock.excess > 0 || own.status == Status::kClosed ? kInfinity
                                                           : own.fixed_cost + stock.cost;
}

double ShiftPlan::change(int customer, int site) const {
  const int old = site_of(customer);
  if (old == site) return kInfinity;
  const Load& load = network_->customers[customer];
  const double after =
      network_->lane(site, customer) + site_cost(site, loads_[site] + load, served_[site] + 1);
  if (after == kInfinity) return kInfinity;
  return after + site_cost(old, loads_[old] - load, served_[old] - 1) -
         network_->lane(old, customer) - site_cost(site, loads_[site], served_[site]) -
         site_cost(old, loads_[old], served_[old]);
}

// All is summed anew, so that a plan depends on its assignment alone.
void ShiftPlan::move(int customer, int site) {
  plan_.choices[customer] = site;
  *this = ShiftPlan(*network_, std::move(plan_.choices));
}

}  // namespace atta::sites
