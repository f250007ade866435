#include "colonies/network/model/lane_rows.hpp"

#include <algorithm>
#include <cmath>

namespace atta::network {

LaneRows::LaneRows(const Network& network, const SiteRows& sites, ProgramBuilder& builder)
    : network_(network),
      sites_(sites),
      builder_(builder),
      intakes_(static_cast<std::size_t>(network.instance().place_count()) * network.periods()),
      first_quota_(static_cast<int>(builder.program().rows.size())) {
  for (int index = 0; index < std::ssize(network.quotas().all()); ++index)
    builder.add_row(
        {.kind = Row::kQuota, .subject = index, .limit = network.quotas().all()[index].most});
  const auto intakes_of = [&](int place) {
    return std::span(intakes_).subspan(static_cast<std::size_t>(place) * network.periods(),
                                       network.periods());
  };
  for (const Need& need : network.needs())
    intakes_of(network.sites() + need.customer)[need.period] +=
        need.quantity * network.weight(need.product);
  for (int site = 0; site < network.sites(); ++site) {
    const Site& own = network.instance().sites[site];
    double room = 0;
    for (int product = 0; product < network.products(); ++product) {
      if (network.holding_cost(site, product) < kInfinity) room = std::max(room, own.storage);
    }
    std::ranges::fill(intakes_of(site), own.capacity + room);
  }
  // What is used up need not leave.
  for (const Supply& supply : network.instance().supplies) {
    if (!network.instance().recipes.empty()) std::ranges::fill(intakes_of(supply.site), kInfinity);
  }
}

double LaneRows::most_load(int lane, int period) const {
  const Lane& own = network_.lanes()[lane];
  const LaneRule& rule = network_.lanes().rule(lane);
  return std::min(
      {rule.capacity, sites_.most_load(own.from, period),
       intakes_[static_cast<std::size_t>(own.to) * network_.periods() + period + rule.lead_time]});
}

const LaneRows::Terms& LaneRows::terms_of(int lane, int period) {
  const auto [entry, is_new] = terms_.try_emplace(std::int64_t{lane} * network_.periods() + period);
  Terms& terms = entry->second;
  if (!is_new) return terms;
  const LaneRule& rule = network_.lanes().rule(lane);
  const double most = most_load(lane, period);
  const auto add_gate = [&](Column::Kind kind, double cost, double upper, double weight) {
    return builder_.add_gate(
        {kind, network_.lanes()[lane].from, kAny, period, lane, -1, cost, upper, weight});
  };
  if (rule.fixed_cost > 0 || rule.min_flow > 0) {
    terms.use = add_gate(Column::kLaneUse, rule.fixed_cost, 1, rule.min_flow);
    terms.capacity_row = builder_.add_gated_row(
        {rule.capacity == most ? Row::kLaneCapacity : Row::kLink, lane, kAny, period}, terms.use,
        most);
    if (rule.min_flow > 0)
      terms.min_flow_row =
          builder_.add_gated_row({Row::kMinFlow, lane, kAny, period}, terms.use, -rule.min_flow);
  } else if (rule.capacity == most) {
    terms.capacity_row = builder_.add_row({Row::kLaneCapacity, lane, kAny, period, most});
  }
  if (rule.load_size > 0 && network_.lanes().cost_per_load(lane) > 0) {
    terms.trucks = add_gate(Column::kTrucks, network_.lanes().cost_per_load(lane),
                            std::ceil(most / rule.load_size), 0);
    terms.trucks_row = builder_.add_gated_row({Row::kLink, lane, kAny, period}, terms.trucks,
                                              std::min(most, rule.load_size));
  }
  return terms;
}

void LaneRows::carry(Column& arc, int lane, int product, int period, double quantity) {
  const Lanes& lanes = network_.lanes();
  const LaneRule& rule = lanes.rule(lane);
  const double weight = quantity * network_.weight(product);
  arc.cost +=
      weight * (lanes.unit_cost(lane) + network_.instance().emission_price * lanes.emissions(lane));
  if (!network_.quotas().all().empty())
    network_.quotas().for_each(lane, product, period, [&](int quota, double amount) {
      builder_.add_entry(first_quota_ + quota, amount * weight);
    });
  if (!rule.has_terms()) return;

  const Terms& terms = terms_of(lane, period);
  builder_.add_entry(terms.capacity_row, weight);
  builder_.add_entry(terms.min_flow_row, -weight);
  builder_.add_entry(terms.trucks_row, weight);
  arc.gate = terms.use >= 0 ? terms.use : terms.trucks;
  // Without a link of its own, a small flow would pay only a small share of the charge.
  const double most = most_load(lane, period);
  const auto link = [&](int gate, double size) {
    if (gate >= 0 && arc.upper * weight < size)
      builder_.add_entry(
          builder_.add_gated_row({Row::kLink, lane, product, period}, gate, arc.upper), 1);
  };
  link(rule.fixed_cost > 0 ? terms.use : -1, most);
  link(terms.trucks, std::min(most, rule.load_size));
}

void LaneRows::emit(Column& arc, double emissions) {
  arc.cost += network_.instance().emission_price * emissions;
  if (const int cap = network_.quotas().of_emissions(); cap >= 0)
    builder_.add_entry(first_quota_ + cap, emissions);
}

}  // namespace atta::network
