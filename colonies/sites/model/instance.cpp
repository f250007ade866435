#include "colonies/sites/model/instance.hpp"

#include <fmt/format.h>
#include <numeric>

#include "colonies/core/error.hpp"

namespace atta::sites {
namespace {

double cost_of_lane(const Instance& instance, const Lane& lane) {
  const Tariff& tariff = instance.tariff;
  const double demand = instance.customers[lane.customer].demand;
  if (lane.distance && *lane.distance > with_tolerance(tariff.max_distance.value_or(kInfinity)))
    return kInfinity;
  return lane.cost.value_or(lane.unit_cost.value_or(0) * demand) + instance.cost_of_trips(lane);
}

void fill_lanes(const Instance& instance, Network& network) {
  const int m = static_cast<int>(instance.sites.size());
  network.lane_costs.assign(network.sites.size() * network.customers.size(), kInfinity);
  if (!instance.matrix.empty()) {
    std::copy(instance.matrix.begin(), instance.matrix.end(), network.lane_costs.begin());
  } else if (instance.listed) {
    for (const Lane& lane : *instance.listed)
      network.lane(lane.site, lane.customer) = cost_of_lane(instance, lane);
  } else {
    for (int site = 0; site < m; ++site) {
      for (int customer = 0; customer < network.customer_count(); ++customer) {
        network.lane(site, customer) = cost_of_lane(
            instance, {site, customer, {}, {}, instance.geometry->distance(site, m + customer)});
      }
    }
  }
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    for (int site = 0; site < m && !instance.needs_service(customer); ++site)
      network.lane(site, customer) = 0;
  }
  for (int customer = 0; network.nowhere >= 0 && customer < network.customer_count(); ++customer) {
    network.lane(network.nowhere, customer) = *instance.tariff.unit_price *
                                              *instance.tariff.penalty_factor *
                                              network.customers[customer].demand;
  }
}

void add_handling_costs(const Instance& instance, Network& network) {
  for (int site = 0; site < std::ssize(instance.rules.sites); ++site) {
    const double rate = instance.rules.of(site).unit_cost;
    for (int customer = 0; rate != 0 && customer < network.customer_count(); ++customer)
      network.lane(site, customer) += rate * network.customers[customer].demand;
  }
}

/// `nowhere` is always open, so it raises both counts by one.
Tier tier_of(const Instance& instance, const Network& network) {
  std::vector<double> fixed_costs;
  for (const Site& site : instance.sites) fixed_costs.push_back(site.fixed_cost);
  Tier tier = Tier::of(instance.rules, 0, fixed_costs, true);
  for (int site = 0; site < tier.size(); ++site)
    tier.sites[site].status = network.sites[site].status;
  if (network.nowhere >= 0) {
    tier.sites.push_back({Status::kOpen});
    tier.min_open += tier.min_open > 0 ? 1 : 0;
    ++tier.max_open;
  }
  return tier;
}

/// The bound needs a finite capacity, so a warehouse without a limit gets one that no load reaches.
double unreachable_capacity(const Stocking& stocking, std::span<const Load> customers) {
  const Load total = std::accumulate(customers.begin(), customers.end(), Load{});
  const double economic =
      stocking.holding_cost > 0
          ? std::sqrt(2 * stocking.order_cost * total.demand / stocking.holding_cost)
          : 1e15;
  return 1 +
         2 * (stocking.review_period * total.demand +
              stocking.peak_factor * std::sqrt(total.variance) +
              std::min(stocking.max_order, economic + 2 * stocking.review_period * total.demand));
}

}  // namespace

bool Instance::charges_distances() const {
  return matrix.empty() && (!listed || std::ranges::any_of(*listed, [&](const Lane& lane) {
           return tariff.charges(lane);
         }));
}

bool Instance::pays_for_trips() const {
  return charges_distances() ||
         (matrix.empty() && std::ranges::any_of(*listed, [](const Lane& lane) {
            return lane.truck_cost.has_value();
          }));
}

double Instance::trips(int customer) const {
  const double demand = customers[customer].demand;
  return service                 ? 1
         : tariff.truck_capacity ? std::ceil(demand / with_tolerance(*tariff.truck_capacity))
         : cost_basis == CostBasis::kTrip ? 1
                                          : demand;
}

double Instance::cost_of_trips(const Lane& lane) const {
  const double by_distance = tariff.charges(lane) ? tariff.cost_per_distance * *lane.distance : 0;
  return (by_distance + lane.truck_cost.value_or(0)) * trips(lane.customer);
}

void Instance::merge_statuses() {
  rules.validate(static_cast<int>(sites.size()));
  rules.sites.resize(sites.size());
  for (std::size_t site = 0; site < sites.size(); ++site) {
    Status& status = rules.sites[site].status;
    sites[site].status = status = status != Status::kFree ? status : sites[site].status;
  }
}

Network Instance::network() const {
  if (sites.empty() || customers.empty() || std::ssize(sites) * std::ssize(customers) > kMaxLanes) {
    throw InputError(fmt::format("{} sites × {} customers; the product must be from 1 to {}",
                                 sites.size(), customers.size(), kMaxLanes));
  }
  Network network{.customers = customers, .stocked = service.has_value()};
  for (const Site& site : sites) {
    const SiteRule& rule = rules.of(network.site_count());
    network.sites.push_back({site, rule.min_load});
    if (rule.status != Status::kFree) network.sites.back().status = rule.status;
  }
  if (tariff.unit_price && tariff.penalty_factor) {
    network.nowhere = network.site_count();
    network.sites.push_back({{.status = Status::kOpen}});
  }
  for (Site& site : network.sites) {
    const ServiceLevels levels = service.value_or(ServiceLevels{});
    Stocking& stocking = site.stocking;
    stocking.model = stock_model;
    stocking.service_factor =
        levels.z_service * std::sqrt(stocking.review_period + stocking.lead_time);
    stocking.peak_factor =
        stocking.service_factor + levels.z_capacity * std::sqrt(stocking.lead_time);
    if (service) stocking.review_period = std::max(stocking.review_period, kContinuousReview);
    if (service && site.capacity == kInfinity)
      site.capacity = unreachable_capacity(stocking, customers);
  }
  network.tier = tier_of(*this, network);
  Envelopes envelopes = (service ? stocked_envelopes : plain_envelopes)(network.sites, customers);
  network.envelopes = std::move(envelopes.of_sites);
  network.bulks = std::move(envelopes.bulks);
  fill_lanes(*this, network);
  if (sourcing == Sourcing::kSingle) add_handling_costs(*this, network);
  return network;
}

void park_idle_customers(const Instance& instance, const Network& network, Assignment& assignment) {
  const auto added_cost = [](const Site& site) {
    return site.status == Status::kFree   ? site.fixed_cost
           : site.status == Status::kOpen ? -1
                                          : kInfinity;
  };
  auto open = static_cast<int>(std::ranges::min_element(network.sites, {}, added_cost) -
                               network.sites.begin());
  const int count = std::min(network.customer_count(), static_cast<int>(assignment.size()));
  for (int customer = 0; customer < count; ++customer) {
    const int site = assignment[customer];
    if (instance.needs_service(customer) && site >= 0 && site < network.site_count()) open = site;
  }
  for (int customer = 0; customer < count; ++customer) {
    if (!instance.needs_service(customer)) assignment[customer] = open;
  }
}

}  // namespace atta::sites
