#include "colonies/network/model/ledger.hpp"

#include <cmath>

namespace atta::network {
namespace {

bool is_index(int value, int count) { return value >= 0 && value < count; }

bool is_in_range(const Network& network, int product, int period, double quantity) {
  return is_index(product, network.products()) && is_index(period, network.periods()) &&
         quantity > 0 && quantity < kInfinity;
}

}  // namespace

bool Ledger::is_possible(const Network& network, const Flow& flow) {
  return is_index(flow.lane, network.lanes().size()) &&
         is_in_range(network, flow.product, flow.period, flow.quantity) &&
         network.lanes().carries(flow.lane, flow.product, flow.period);
}

bool Ledger::is_possible(const Network& network, const Batch& batch) {
  return is_index(batch.site, network.sites()) &&
         is_in_range(network, batch.product, batch.period, batch.quantity) &&
         network.supply(batch.site, batch.product, batch.period) != nullptr;
}

Ledger::Ledger(const Network& network, const Plan& plan)
    : open(network.sites()),
      made(network.cells()),
      sent(made),
      stock(made),
      missing(made),
      delivered(network.needs().size()) {
  std::vector<double> gains(made);
  std::vector<double> used(made);
  for (int site = 0; site < network.sites(); ++site)
    open[site] = network.tier().sites[site].status == Status::kOpen ? 1 : 0;
  for (const int site : plan.open) {
    if (is_index(site, network.sites())) open[site] = 1;
  }
  for (const Batch& batch : plan.made) {
    if (!is_possible(network, batch)) continue;
    const auto& [site, product, period, quantity] = batch;
    open[site] = 1;
    made[network.cell(site, product, period)] += quantity;
    emissions += quantity * network.supply(site, product, period)->emissions;
    for (const Ingredient& own : network.recipe(site, product))
      used[network.cell(site, own.component, period)] += own.quantity * quantity;
  }
  for (const Flow& flow : plan.flows) {
    if (!is_possible(network, flow)) continue;
    const auto& [lane, product, period, quantity] = flow;
    const int from = network.lanes()[lane].from;
    const int to = network.lanes()[lane].to;
    const int arrival = period + network.lanes().rule(lane).lead_time;
    open[from] = 1;
    sent[network.cell(from, product, period)] += quantity;
    lane_loads[{lane, period}] += quantity * network.weight(product);
    emissions += quantity * network.weight(product) * network.lanes().emissions(lane);
    if (to < network.sites()) {
      open[to] = 1;
      gains[network.cell(to, product, arrival)] += quantity;
    } else if (const int need = network.find_need(to - network.sites(), product, arrival);
               need >= 0) {
      delivered[need] += quantity;
    } else {
      unwanted.push_back(flow);
    }
  }
  for (int site = 0; site < network.sites(); ++site) {
    for (int product = 0; open[site] != 0 && product < network.products(); ++product) {
      double level = network.handling(site, product).initial_stock;
      double turnover = network.unit(product) + level;
      for (int period = 0; period < network.periods(); ++period) {
        const std::size_t cell = network.cell(site, product, period);
        turnover += gains[cell] + made[cell];
        level += gains[cell] + made[cell] - sent[cell] - used[cell];
        // Crumbs are carried on, since they may be real where stock is kept, but are not shown.
        const bool is_kept = network.holding_cost(site, product) < kInfinity;
        if (level < -kRounding * turnover) missing[cell] = -std::exchange(level, 0);
        if (level > (is_kept ? kRounding * 1e-6 : kRounding) * turnover) stock[cell] = level;
      }
    }
  }
}

double Ledger::unmet(const Network& network, int need) const {
  const double quantity = network.needs()[need].quantity;
  return quantity - delivered[need] > kRounding * quantity ? quantity - delivered[need] : 0;
}

double Ledger::load(const Network& network, int site, int period) const {
  double weight = 0;
  for (int product = 0; product < network.products(); ++product)
    weight += sent[network.cell(site, product, period)] * network.weight(product);
  return weight;
}

double trucks_for(const LaneRule& rule, double weight) {
  return rule.load_size > 0 ? std::ceil(weight / rule.load_size * (1 - kRounding / 10)) : 0;
}

double charges_for(const Lanes& lanes, int lane, double weight) {
  return lanes.rule(lane).fixed_cost +
         trucks_for(lanes.rule(lane), weight) * lanes.cost_per_load(lane);
}

}  // namespace atta::network
