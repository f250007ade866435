#include "colonies/network/model/reach.hpp"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <numeric>

namespace atta::network {

Reach::Reach(const Network& network)
    : network_(&network), lanes_from_(network.sites()), has_(network.cell(network.sites(), 0)) {
  for (int site = 0; site < network.sites(); ++site) {
    for (const int lane : network.lanes().into(site)) {
      if (network.lanes().exists(lane)) lanes_from_[network.lanes()[lane].from].push_back(lane);
    }
  }
  order_sites();
  bound_quantities();
  std::vector<bool> is_of_use(has_.size());
  mark_sources(has_);
  mark_uses(is_of_use);
  for (int site = 0; site < network.sites(); ++site) {
    for (int product = 0; product < network.products(); ++product) {
      const std::size_t cell = network.cell(site, product);
      // Goods that only go round in a circle need no source.
      const bool has_surplus = surpluses_[product] > 0;
      has_[cell] = network.tier().sites[site].status != Status::kClosed &&
                   (has_[cell] || (has_surplus && is_cyclic_)) && (is_of_use[cell] || has_surplus);
    }
  }
}

void Reach::order_sites() {
  const Lanes& lanes = network_->lanes();
  const auto is_instant = [&](int lane) { return lanes.rule(lane).lead_time == 0; };
  std::vector<int> waits(network_->sites());
  for (const std::vector<int>& own : lanes_from_) {
    for (const int lane : own) waits[lanes[lane].to] += is_instant(lane) ? 1 : 0;
  }
  const auto add_all = [&](bool waiting) {
    for (int site = 0; site < network_->sites(); ++site) {
      if ((waits[site] > 0) == waiting) site_order_.push_back(site);
    }
  };
  add_all(false);
  for (std::size_t done = 0; done < site_order_.size(); ++done) {
    for (const int lane : lanes_from_[site_order_[done]]) {
      if (is_instant(lane) && --waits[lanes[lane].to] == 0) site_order_.push_back(lanes[lane].to);
    }
  }
  is_cyclic_ = std::ssize(site_order_) < network_->sites();
  add_all(true);
}

/// What least loads and flows can call for beyond the demand, which then ends in stock or goes
/// round.
double Reach::forced_weight() const {
  const Instance& instance = network_->instance();
  double weight = 0;
  for (int site = 0; site < network_->sites(); ++site) {
    weight += instance.rules.of(site).min_load * network_->periods();
    for (const int lane : lanes_from_[site])
      weight += network_->lanes().rule(lane).min_flow * network_->periods();
  }
  double demanded = 0;
  for (const Need& need : network_->needs())
    demanded += need.quantity * network_->weight(need.product);
  for (const Quota& quota : std::span(network_->quotas().all()).subspan(instance.services.size()))
    weight += std::max(0.0, -quota.most);
  double dilution = 1;
  for (const Limit& limit : instance.limits) {
    for (const double share : {limit.max_share, 1 - limit.min_share}) {
      if (share > 0 && share < 1) dilution = std::max(dilution, 1 / share);
    }
  }
  return (weight + demanded) * dilution - demanded;
}

void Reach::bound_quantities() {
  const Instance& instance = network_->instance();
  const int periods = network_->periods();
  const bool keeps_stock =
      std::ranges::any_of(instance.sites,
                          [](const Site& own) { return own.holding_cost.has_value(); }) ||
      std::ranges::any_of(instance.handlings,
                          [](const Handling& own) { return own.holding_cost.has_value(); });
  const bool looks_ahead =
      keeps_stock ||
      std::ranges::any_of(instance.lanes, [](const LaneRule& own) { return own.lead_time > 0; });
  const double forced = keeps_stock || is_cyclic_ ? forced_weight() : 0;

  surpluses_.assign(network_->products(), 0);
  std::vector<double> initial(surpluses_);
  for (int product = 0; product < network_->products(); ++product) {
    for (int site = 0; site < network_->sites(); ++site) {
      initial[product] += network_->handling(site, product).initial_stock;
      surpluses_[product] += network_->handling(site, product).min_stock;
    }
    initial[product] += forced / network_->weight(product);
  }
  // A component that is there anyway may be cheaper to keep as a product.
  for (const int product : network_->product_order()) {
    for (const Recipe& row : instance.recipes) {
      if (row.product == product && row.quantity > 0)
        initial[product] += initial[row.component] / row.quantity;
    }
    surpluses_[product] += initial[product];
  }

  most_.assign(static_cast<std::size_t>(network_->products()) * periods, 0);
  const auto of = [&](int product) {
    return std::span(most_).subspan(static_cast<std::size_t>(product) * periods, periods);
  };
  for (const Need& need : network_->needs()) of(need.product)[need.period] += need.quantity;
  for (int product = 0; product < network_->products(); ++product) {
    if (looks_ahead)
      std::partial_sum(of(product).rbegin(), of(product).rend(), of(product).rbegin());
    for (double& most : of(product)) most += surpluses_[product];
  }
  for (const int product : boost::adaptors::reverse(network_->product_order())) {
    std::map<int, double> largest;  // by component
    for (const Recipe& row : instance.recipes) {
      if (row.product == product)
        largest[row.component] = std::max(largest[row.component], row.quantity);
    }
    for (const auto& [component, quantity] : largest) {
      for (int period = 0; period < periods; ++period)
        of(component)[period] += quantity * of(product)[period];
    }
  }
}

/// Marks the sites that the marked ones can send the product to, or get it from.
void Reach::spread(std::vector<bool>& marks, int product, bool forwards) const {
  const Lanes& lanes = network_->lanes();
  std::vector<int> waiting;
  for (int site = 0; site < network_->sites(); ++site) {
    if (marks[network_->cell(site, product)]) waiting.push_back(site);
  }
  const auto visit = [&](int lane) {
    const int other = forwards ? lanes[lane].to : lanes[lane].from;
    if (marks[network_->cell(other, product)] || !matches(lanes.rule(lane).product, product) ||
        !lanes.exists(lane))
      return;
    marks[network_->cell(other, product)] = true;
    waiting.push_back(other);
  };
  while (!waiting.empty()) {
    const int site = waiting.back();
    waiting.pop_back();
    if (forwards) {
      for (const int lane : lanes_from_[site]) visit(lane);
    } else {
      for (const int lane : lanes.into(site)) visit(lane);
    }
  }
}

void Reach::mark_sources(std::vector<bool>& marks) const {
  for (int product = 0; product < network_->products(); ++product) {
    for (int site = 0; site < network_->sites(); ++site) {
      bool is_source = network_->handling(site, product).initial_stock > 0;
      for (int period = 0; period < network_->periods(); ++period)
        is_source |= network_->supply(site, product, period) != nullptr;
      marks[network_->cell(site, product)] = is_source;
    }
    spread(marks, product, true);
  }
}

void Reach::mark_uses(std::vector<bool>& marks) const {
  const Lanes& lanes = network_->lanes();
  int last_customer = -1;
  int last_product = -1;
  for (const Need& need : network_->needs()) {
    const bool is_known = need.customer == last_customer && need.product == last_product;
    last_customer = need.customer;
    last_product = need.product;
    if (is_known) continue;
    for (const int lane : lanes.into(network_->sites() + need.customer)) {
      if (matches(lanes.rule(lane).product, need.product))
        marks[network_->cell(lanes[lane].from, need.product)] = true;
    }
  }
  for (const int product : boost::adaptors::reverse(network_->product_order())) {
    spread(marks, product, false);
    for (int site = 0; site < network_->sites(); ++site) {
      if (!has_[network_->cell(site, product)] ||
          (!marks[network_->cell(site, product)] && surpluses_[product] == 0))
        continue;
      for (const Ingredient& own : network_->recipe(site, product))
        marks[network_->cell(site, own.component)] = true;
    }
  }
}

}  // namespace atta::network
