#include "colonies/sites/model/audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "colonies/siting/idle_sites.hpp"

namespace atta::sites {
namespace {

void audit_site(const std::string& name, const Site& site, const Load& load, bool stocked,
                Evaluation& result) {
  const auto broken = [&](const std::string& fault) {
    result.violations.push_back(fmt::format("'{}' {}", name, fault));
  };
  result.parts[0].cost += site.fixed_cost;

  if (!stocked) {
    if (load.demand > with_tolerance(site.capacity)) {
      broken(fmt::format("has a load of {:.12g} and a capacity of {:.12g}", load.demand,
                         site.capacity));
    }
    return;
  }
  const Policy policy = site.policy(load);
  result.parts[2].cost += policy.cycle_cost;
  result.parts[3].cost += policy.safety_cost;
  if (policy.capacity_excess > 0) {
    broken(fmt::format("needs a capacity of {:.8g} and has {:.8g}",
                       site.capacity + policy.capacity_excess, site.capacity));
  }
  if (policy.order_excess > 0) {
    broken(fmt::format("needs orders of {:.8g} and may order {:.8g}", policy.undershoot,
                       site.stocking.max_order));
  }
}

Tier::Namer namer(const Instance& instance) {
  return [&instance](int site) { return fmt::format("'{}'", instance.site_names[site]); };
}

/// Empty if some site may serve the customer and could hold it.
std::string why_unservable(const Instance& instance, const Network& network, int customer) {
  const Load& load = network.customers[customer];
  bool has_lane = false;
  for (int site = 0; site < network.site_count(); ++site) {
    if (network.sites[site].status == Status::kClosed || network.lane(site, customer) == kInfinity)
      continue;
    has_lane = true;
    // An order limit that one customer breaks can hold again with others, so it proves nothing.
    const bool overfills =
        network.stocked && network.sites[site].estimate(load).capacity_excess > 0;
    if (load.demand <= network.envelopes[site].most_demand && !overfills) return {};
  }
  const std::string& name = instance.customer_names[customer];
  if (has_lane)
    return fmt::format("'{}', with a demand of {:.12g}, fits no site that may serve it", name,
                       load.demand);
  if (!instance.tariff.max_distance)
    return fmt::format("'{}' has no lane to a site that may open", name);
  return fmt::format("'{}' has no site that may open within the max_distance of {:g}", name,
                     *instance.tariff.max_distance);
}

}  // namespace

OpenFlags open_sites(const Instance& instance, const Network& network,
                     std::span<const std::int32_t> choices) {
  const StatedChoices stated(choices);
  OpenFlags open(instance.sites.size());
  for (const int site :
       stated.decisions.first(std::min(stated.decisions.size(), network.customers.size()))) {
    if (site >= 0 && site < std::ssize(open)) open[site] = 1;
  }
  stated.complete(network.real_tier(), 0, open);
  return open;
}

Evaluation audit(const Instance& instance, const Network& network,
                 std::span<const std::int32_t> choices) {
  const StatedChoices stated(choices);
  const auto assignment = stated.decisions;
  const int m = static_cast<int>(instance.sites.size());
  Evaluation result;
  result.parts = {{"fixed"}, {"transport"}, {network.stocked ? "inventory" : "penalty"}};
  if (network.stocked) result.parts.push_back({"safety_stock"});
  if (assignment.size() != network.customers.size()) {
    result.violations.push_back(fmt::format("{} customers are assigned, and there are {}",
                                            assignment.size(), network.customers.size()));
  }
  std::vector<Load> loads(m);
  CostPart handling{"handling"};
  for (int customer = 0; customer < std::min<int>(network.customer_count(), assignment.size());
       ++customer) {
    const int site = assignment[customer];
    const std::string& name = instance.customer_names[customer];
    if (site < 0 || site >= network.site_count()) {
      result.violations.push_back(fmt::format("'{}' is not served", name));
    } else if (site == network.nowhere) {
      result.parts[2].cost += network.lane(site, customer);
    } else {
      loads[site] = loads[site] + network.customers[customer];
      if (network.lane(site, customer) < kInfinity) {
        const double handled =
            instance.rules.of(site).unit_cost * network.customers[customer].demand;
        handling.cost += handled;
        result.parts[1].cost += network.lane(site, customer) - handled;
      } else {
        result.violations.push_back(fmt::format("the lane from '{}' to '{}' is forbidden",
                                                instance.site_names[site], name));
      }
    }
  }
  result.is_complete = result.violations.empty();
  const OpenFlags open = open_sites(instance, network, choices);
  std::vector<double> demands;
  for (int site = 0; site < m; ++site) {
    demands.push_back(loads[site].demand);
    if (open[site] == 0) continue;
    audit_site(instance.site_names[site], network.sites[site], loads[site], network.stocked,
               result);
  }
  for (std::string& fault : network.real_tier().violations(open, demands, namer(instance)))
    result.violations.push_back(std::move(fault));
  if (instance.rules.has_handling_costs()) result.parts.push_back(handling);
  for (const CostPart& part : result.parts) result.cost += part.cost;
  // The very sum that colonies proposal, to the last bit.
  if (result.violations.empty() &&
      std::equal(open.begin(), open.end(), network.open_sites(assignment).begin()))
    result.cost = network.cost(assignment);
  return result;
}

std::string find_shortage(const Instance& instance, const Network& network) {
  constexpr std::size_t kNamed = 5;
  std::vector<std::string> reasons;
  double demand = 0;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    demand += network.customers[customer].demand;
    std::string reason = why_unservable(instance, network, customer);
    if (!reason.empty()) reasons.push_back(std::move(reason));
  }
  if (const std::size_t count = reasons.size(); count > kNamed) {
    reasons.resize(kNamed);
    reasons.push_back(fmt::format("and so for {} more customers", count - kNamed));
  }
  double capacity = 0;
  for (int site = 0; site < network.site_count(); ++site) {
    if (network.sites[site].status == Status::kClosed) continue;
    capacity +=
        network.stocked ? network.envelopes[site].most_demand : network.sites[site].capacity;
  }
  if (demand > with_tolerance(capacity)) {
    reasons.push_back(
        fmt::format("the demand of {:.12g} exceeds the capacity of {:.12g} by {:.10g}", demand,
                    capacity, demand - capacity));
  }
  if (!reasons.empty()) return fmt::format("{}", fmt::join(reasons, "; "));
  std::vector<double> capacities;
  for (const Envelope& envelope : network.envelopes) capacities.push_back(envelope.most_demand);
  return network.real_tier().obstacle(capacities, network.nowhere < 0 ? demand : 0, demand,
                                      namer(instance));
}

}  // namespace atta::sites
