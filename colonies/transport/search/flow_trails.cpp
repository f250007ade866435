#include "colonies/transport/search/flow_trails.hpp"

#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

std::vector<double> first_merits(const Preprocessing& preprocessing, int width) {
  const Network& network = *preprocessing.network;
  std::vector<double> merits(network.lanes());
  if (!preprocessing.infeasibility.empty()) return merits;
  const std::vector<double> prices = node_prices(network, preprocessing.linear, 1);
  if (network.has_lane_charges() && !network.has_site_choices()) {
    merits = lane_merits(network, prices);
    for (int lane = 0; lane < network.lanes(); ++lane)
      merits[lane] *= network.arcs()[lane].most > 0 ? 1 : 0;
    return merits;
  }
  for (const auto& row :
       shortlist_lanes(network, prices, nullptr, width > 0 ? width : network.senders())) {
    for (const auto& [lane, merit] : row) merits[lane] = merit;
  }
  return merits;
}

}  // namespace

FlowTrails::FlowTrails(const Preprocessing& preprocessing, const Parameters& resolved)
    : network_(preprocessing.network.get()),
      alpha_(*resolved.alpha),
      beta_(*resolved.beta),
      persistence_(*resolved.persistence),
      merits_(first_merits(preprocessing, *resolved.candidates)),
      table_(*network_, *resolved.candidates, merits_),
      store_(make_attraction(resolved), resolved.threads) {}

Attraction FlowTrails::make_attraction(const Parameters& resolved) const {
  const auto heuristic = [&](int row, int sender) {
    const int lane = table_.lanes()[table_.cell(sender, row + network_->instance().plants)];
    return lane < 0 ? 0 : merits_[lane];
  };
  return {Trails(table_.choices(), 1), heuristic, alpha_, beta_, resolved.threads};
}

Shortlist FlowTrails::shortlist() const {
  const ChoiceTable& choices = table_.choices();
  Shortlist rows(choices.rows());
  for (int row = 0; row < choices.rows(); ++row) {
    for (const int lane :
         std::span(table_.lanes()).subspan(choices.cell(row, 0), choices.width())) {
      if (lane >= 0 && merits_[lane] > 0) rows[row].push_back({lane, merits_[lane]});
    }
  }
  return rows;
}

double FlowTrails::weight(const Prospect& prospect) const {
  const Lane& lane = network_->instance().lanes[prospect.lane];
  const auto cell = table_.cell(lane.from, lane.to);
  const double level = cell >= 0 ? store_.read().levels()[cell] : unused_level();
  return std::max(std::pow(std::min(level, 1.0), alpha_) * std::pow(prospect.merit, beta_), 1e-300);
}

std::vector<double> FlowTrails::of_sites() const {
  return store_.read().column_weights(unused_level(), alpha_);
}

/// The trail on a lane that no plan uses, where one that all use has 1. Trails tie ants to where
/// they have been, which guides them in a large network and traps them in a small one.
float FlowTrails::unused_level() const {
  using Tuning = AnnealingTuning;
  return std::clamp(Tuning::kUnusedTrailNodes / static_cast<float>(network_->nodes()),
                    Tuning::kLeastUnusedTrail, Tuning::kMostUnusedTrail);
}

void FlowTrails::follow(std::span<const Flows* const> plans) {
  if (plans.empty()) return;
  std::vector<std::int32_t> users(table_.choices().cells());
  for (const Flows* plan : plans) {
    for (const auto& [arc, flow] : *plan) {
      if (arc >= network_->lanes()) continue;
      const Lane& lane = network_->instance().lanes[arc];
      if (const auto cell = table_.cell(lane.from, lane.to); cell >= 0) ++users[cell];
    }
  }
  store_.follow(users, plans.size(), persistence_, unused_level());
}

}  // namespace atta::transport
