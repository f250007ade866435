#include "colonies/sites/design.hpp"

#include <numeric>
#include <utility>

namespace atta::sites {

Design::Design(const Network& network, Assignment assignment)
    : network_(&network),
      plan_{network.cost(assignment), std::move(assignment)},
      loads_(network.loads(plan_.choices)),
      served_(network.head_counts(plan_.choices)) {}

std::optional<Design> Design::at_random(const Network& network, Random& random) {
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
          burden(network.sites[site], loads[site] + network.customers[customer], network.stocked)
                  .excess == 0) {
        roomy.push_back(site);
      }
    }
    if (roomy.empty()) return std::nullopt;
    const int site = assignment[customer] = roomy[random.below(static_cast<int>(roomy.size()))];
    loads[site] = loads[site] + network.customers[customer];
  }
  return Design(network, std::move(assignment));
}

double Design::site_cost(int site, const Load& load, int served) const {
  const Site& own = network_->sites[site];
  if (served == 0) return own.status == Status::kOpen ? own.fixed_cost : 0;
  const Burden stock = burden(own, load, network_->stocked);
  return stock.excess > 0 || own.status == Status::kClosed ? kInfinity
                                                           : own.fixed_cost + stock.cost;
}

double Design::change(int customer, int site) const {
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

// All is summed anew, so that a design depends on its assignment alone.
void Design::move(int customer, int site) {
  plan_.choices[customer] = site;
  *this = Design(*network_, std::move(plan_.choices));
}

}  // namespace atta::sites
