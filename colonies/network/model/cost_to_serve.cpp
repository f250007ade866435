#include "colonies/network/model/cost_to_serve.hpp"

#include <algorithm>
#include <cmath>

namespace atta::network {

std::vector<double> flow_costs(const Network& network, const Plan& plan, const Ledger& ledger) {
  const Lanes& lanes = network.lanes();
  std::vector<double> costs;
  for (const auto& [lane, product, period, quantity] : plan.flows) {
    const double load = ledger.lane_loads.at({lane, period});
    costs.push_back(quantity * network.weight(product) *
                    (lanes.unit_cost(lane) + charges_for(lanes, lane, load) / load +
                     network.instance().emission_price * lanes.emissions(lane)));
  }
  return costs;
}

std::vector<double> landed_costs(const Network& network, const Plan& plan, const Ledger& ledger) {
  constexpr int kMostRounds = 200;
  const auto source_of = [&](const Flow& flow) {
    return network.cell(network.lanes()[flow.lane].from, flow.product);
  };
  // These three are by site and product.
  std::vector<double> own_costs(network.cell(network.sites(), 0));
  std::vector<double> outflows(own_costs);
  std::vector<double> unit_costs(own_costs);
  std::vector<double> loads(network.sites());
  for (const Flow& flow : plan.flows) {
    outflows[source_of(flow)] += flow.quantity;
    loads[network.lanes()[flow.lane].from] += flow.quantity * network.weight(flow.product);
  }
  for (const auto& [site, product, period, quantity] : plan.made) {
    const Supply& supply = *network.supply(site, product, period);
    own_costs[network.cell(site, product)] +=
        supply.setup_cost +
        quantity * (supply.unit_cost + network.instance().emission_price * supply.emissions);
    for (const Ingredient& own : network.recipe(site, product))
      outflows[network.cell(site, own.component)] += quantity * own.quantity;
  }
  for (std::size_t cell = 0; cell < ledger.stock.size(); ++cell) {
    const auto [site, product] =
        std::div(static_cast<int>(cell / network.periods()), network.products());
    if (const double price = network.holding_cost(site, product); price < kInfinity)
      own_costs[network.cell(site, product)] += price * ledger.stock[cell];
  }
  std::vector<double> leaving = flow_costs(network, plan, ledger);
  for (std::size_t index = 0; index < leaving.size(); ++index) {
    const auto& [lane, product, period, quantity] = plan.flows[index];
    const int site = network.lanes()[lane].from;
    leaving[index] +=
        quantity * (network.handling_cost(site, product) +
                    network.tier().sites[site].fixed_cost * network.weight(product) / loads[site]);
  }

  // Each round carries the costs one stage on.
  std::vector<double> landed(leaving.size());
  for (int round = 0; round < kMostRounds; ++round) {
    std::vector<double> sums = own_costs;
    for (std::size_t index = 0; index < landed.size(); ++index) {
      const Flow& flow = plan.flows[index];
      landed[index] = leaving[index] + flow.quantity * unit_costs[source_of(flow)];
      if (const int to = network.lanes()[flow.lane].to; to < network.sites())
        sums[network.cell(to, flow.product)] += landed[index];
    }
    for (const auto& [site, product, period, quantity] : plan.made) {
      for (const Ingredient& own : network.recipe(site, product))
        sums[network.cell(site, product)] +=
            quantity * own.quantity * unit_costs[network.cell(site, own.component)];
    }
    for (std::size_t cell = 0; cell < sums.size(); ++cell)
      sums[cell] = outflows[cell] > 0 ? sums[cell] / outflows[cell] : 0;
    if (std::exchange(unit_costs, sums) == sums) break;
  }
  return landed;
}

}  // namespace atta::network
