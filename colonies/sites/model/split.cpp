#include "colonies/sites/model/split.hpp"

#include <fmt/format.h>

#include "colonies/core/error.hpp"

namespace atta::sites {
namespace {

/// Without limits on loads nothing is gained by splitting, so costs may as well be shared out.
bool pays_whole_trips(const Instance& instance) {
  const auto is_limited = [](const Site& site) { return site.capacity < kInfinity; };
  return !instance.former_rules && instance.pays_for_trips() &&
         (instance.tariff.truck_capacity || instance.cost_basis == CostBasis::kTrip) &&
         (std::ranges::any_of(instance.sites, is_limited) ||
          std::ranges::count(instance.rules.in_use(), "min_load") > 0);
}

/// What each lane pays however little it carries, by site and then customer.
std::vector<double> trip_charges(const Instance& instance) {
  const int m = static_cast<int>(instance.sites.size());
  const int n = static_cast<int>(instance.customers.size());
  std::vector<double> charges(static_cast<std::size_t>(m) * n);
  const auto charge = [&](const Lane& lane) {
    const int customer = lane.customer;
    const double demand = instance.customers[customer].demand;
    if (demand > with_tolerance(instance.tariff.truck_capacity.value_or(kInfinity))) {
      throw InputError(
          fmt::format("'{}' needs several trucks, and split sourcing cannot count those of each "
                      "site. Use single "
                      "sourcing, or leave out truck_capacity and give cost_per_distance for a unit",
                      instance.customer_names[customer]));
    }
    charges[static_cast<std::size_t>(lane.site) * n + customer] = instance.cost_of_trips(lane);
  };
  if (instance.listed) {
    for (const Lane& lane : *instance.listed) {
      if (instance.tariff.charges(lane) || lane.truck_cost) charge(lane);
    }
    return charges;
  }
  for (int site = 0; site < m; ++site) {
    for (int customer = 0; customer < n; ++customer)
      charge({site, customer, {}, {}, instance.geometry->distance(site, m + customer)});
  }
  return charges;
}

}  // namespace

transport::Instance as_distribution(const Instance& instance, const Network& network) {
  const int m = static_cast<int>(instance.sites.size());
  transport::Instance flows{.plants = m, .rules = instance.rules, .is_location = true};
  const auto charges = pays_whole_trips(instance) ? trip_charges(instance) : std::vector<double>();
  for (int site = 0; site < m; ++site) {
    flows.places.push_back({instance.site_names[site], instance.sites[site].capacity,
                            instance.sites[site].fixed_cost});
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      const double demand = instance.customers[customer].demand;
      const double whole = network.lane(site, customer);
      if (demand == 0 || whole == kInfinity) continue;
      const double charge =
          charges.empty() ? 0 : charges[site * instance.customers.size() + customer];
      flows.lanes.push_back({site, m + customer, (whole - charge) / demand, charge});
    }
  }
  for (int customer = 0; customer < network.customer_count(); ++customer)
    flows.places.push_back(
        {instance.customer_names[customer], instance.customers[customer].demand});
  if (network.nowhere >= 0) {
    flows.unmet_costs.assign(instance.customers.size(),
                             *instance.tariff.unit_price * *instance.tariff.penalty_factor);
  }
  return flows;
}

}  // namespace atta::sites
