#include "colonies/sites/model/formulation.hpp"

#include <fmt/format.h>

#include "colonies/lp/site_constraints.hpp"

namespace atta::sites {
namespace {

/// Adds the site's lanes to `choices`, which are by customer.
void add_facility(const Network& network, int index, lp::Variable open, lp::LinearModel& model,
                  std::vector<lp::Sum>& choices) {
  const Tier::Site& site = network.tier.sites[index];
  lp::Sum load;
  double reach = 0;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    if (site.status == Status::kClosed || network.lane(index, customer) == kInfinity) continue;
    const std::string name = fmt::format("x_{}_{}", index + 1, customer + 1);
    const lp::Variable serves = model.add_binary(name, network.lane(index, customer));
    model.require("link_" + name, {{1, serves}, {-1, open}}, lp::Relation::kAtMost, 0);
    load.push_back({network.customers[customer].demand, serves});
    reach += network.customers[customer].demand;
    choices[customer].push_back({1, serves});
  }
  const double capacity = network.sites[index].capacity;
  lp::limit_load(model, index + 1, open, site, capacity < kInfinity ? capacity : reach,
                 std::move(load));
}

}  // namespace

lp::LinearModel formulate(const Instance& instance, const Network& network) {
  lp::LinearModel model;
  model.comment("y_i opens facility i, and x_i_j has it serve customer j; u_j leaves j unserved");
  const std::vector<lp::Variable> opens = lp::add_sites(model, network.real_tier(), 1);
  std::vector<lp::Sum> choices(network.customers.size());
  for (int site = 0; site < std::ssize(opens); ++site) {
    model.comment(fmt::format("facility {}: {}", site + 1, instance.site_names[site]));
    add_facility(network, site, opens[site], model, choices);
  }
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    model.comment(fmt::format("customer {}: {}", customer + 1, instance.customer_names[customer]));
    if (network.nowhere >= 0) {
      choices[customer].push_back(
          {1, model.add_continuous(fmt::format("u_{}", customer + 1),
                                   network.lane(network.nowhere, customer))});
    }
    model.require(fmt::format("serve_{}", customer + 1), choices[customer], lp::Relation::kEqual,
                  1);
  }
  return model;
}

}  // namespace atta::sites
