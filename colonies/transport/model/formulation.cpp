#include "colonies/transport/model/formulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/lp/site_constraints.hpp"

namespace atta::transport {
namespace {

/// The quantities that leave and reach each place.
struct PlaceSums {
  std::vector<lp::Sum> sent;
  std::vector<lp::Sum> received;
};

PlaceSums add_lane_variables(const Network& network, const std::vector<lp::Variable>& opens,
                             lp::LinearModel& model) {
  using enum lp::Relation;
  const Instance& instance = network.instance();
  PlaceSums sums{std::vector<lp::Sum>(instance.places.size()),
                 std::vector<lp::Sum>(instance.places.size())};
  for (int index = 0; index < network.lanes(); ++index) {
    const Lane& lane = instance.lanes[index];
    const std::string ends = fmt::format("_{}_{}", lane.from + 1, lane.to + 1);
    const lp::Variable open = opens[lane.from];
    const double most = network.quantity(network.arcs()[index].most);
    const bool is_chosen = network.statuses()[lane.from] == Status::kFree;
    const lp::Term flow{
        1,
        model.add_continuous("x" + ends, lane.unit_cost + instance.rules.of(lane.from).unit_cost)};
    if (lane.fixed_cost > 0) {
      const lp::Variable pays = model.add_binary("y" + ends, lane.fixed_cost);
      model.require("charge" + ends, {flow, {-most, pays}}, kAtMost, 0);
      if (is_chosen) model.require("link" + ends, {{1, pays}, {-1, open}}, kAtMost, 0);
    } else if (is_chosen || instance.lane_capacity(index) < kInfinity) {
      model.require("link" + ends, {flow, {-most, open}}, kAtMost, 0);
    }
    sums.sent[lane.from].push_back(flow);
    sums.received[lane.to].push_back(flow);
  }
  return sums;
}

}  // namespace

lp::LinearModel formulate(const Network& network) {
  const Instance& instance = network.instance();
  lp::LinearModel model;
  model.comment("x_i_j is the quantity from place i to place j, and y_i_j pays that lane's charge");
  model.comment("y_i opens place i, and u_j is what j goes without");
  std::vector<lp::Variable> opens;
  for (const Tier& tier : network.tiers())
    std::ranges::copy(lp::add_sites(model, tier, static_cast<int>(opens.size()) + 1),
                      std::back_inserter(opens));
  auto [sent, received] = add_lane_variables(network, opens, model);
  for (int place = 0; place < instance.size(); ++place) {
    const std::string number = fmt::format("_{}", place + 1);
    model.comment(fmt::format("place {}: {}", place + 1, instance.places[place].name));
    if (place >= instance.senders()) {
      if (instance.unmet_cost(place) < kInfinity)
        received[place].push_back(
            {1, model.add_continuous("u" + number, instance.unmet_cost(place))});
      model.require("demand" + number, received[place], lp::Relation::kEqual,
                    instance.places[place].amount);
      continue;
    }
    const int tier = network.tier_of(place);
    lp::limit_load(model, place + 1, opens[place],
                   network.tiers()[tier].sites[place - tier * instance.plants],
                   network.quantity(network.site(place).most), sent[place]);
    if (tier == 0) continue;
    for (const lp::Term& term : received[place]) sent[place].push_back({-1, term.variable});
    model.require("balance" + number, sent[place], lp::Relation::kEqual, 0);
  }
  return model;
}

}  // namespace atta::transport
