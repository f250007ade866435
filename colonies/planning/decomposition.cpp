#include "colonies/planning/decomposition.hpp"

#include <algorithm>
#include <map>

#include "colonies/planning/tuning.hpp"

namespace atta::planning {

Decomposition::Decomposition(const std::vector<Situation>& states, const Horizon& horizon)
    : Relaxation(states), horizon_(horizon) {
  constexpr double kNegligible = 1e-9;
  const int block = static_cast<int>(std::ceil(horizon.stages() / RelaxationTuning::kMostNodes));
  std::map<std::pair<int, int>, int> numbers;
  const auto node_of = [&](int period, int situation) {
    const auto [entry, is_new] = numbers.try_emplace({(period + block - 1) / block, situation});
    if (is_new) entry->second = add_node(situation);
    return entry->second;
  };
  std::map<std::pair<int, int>, double> flows;
  if (horizon.initial) flows[{-1, node_of(0, horizon.periods[0][0].state)}] = 1;
  // Periods that count for nothing are left out, which only lowers the bound.
  double weight = 1;
  for (int period = 0; period < std::ssize(horizon.periods) && weight > kNegligible; ++period) {
    const double later = weight * horizon.discount;
    for (const Stage& stage : horizon.periods[period]) {
      const int node = node_of(period, stage.state);
      state.weights[node] += weight * stage.probability;
      for (const auto& [next, chance] : later > kNegligible ? stage.next : decltype(stage.next)())
        flows[{node, node_of(period + 1, horizon.periods[period + 1][next].state)}] +=
            later * stage.probability * chance;
    }
    weight = later;
  }
  start(static_cast<int>(horizon.prices[0].open.size()), nodes());
  state.surcharges = {state.openness, state.openness};
  for (const auto& [ends, flow] : flows) {
    if (state.weights[ends.second] > 0 && (ends.first < 0 || state.weights[ends.first] > 0))
      flows_.push_back({ends.first, ends.second, flow});
  }
}

Relaxation::Table Decomposition::charges(bool is_proof) const {
  Table table(nodes(), std::vector<double>(sites()));
  for (const auto& [source, target, weight] : flows_) {
    for (int site = 0; site < sites(); ++site) {
      const double charge = weight * surcharges(is_proof)[target][site];
      table[target][site] += charge / state.weights[target];
      if (source >= 0) table[source][site] -= charge / state.weights[source];
    }
  }
  return table;
}

Relaxation::Whole Decomposition::join(Team& team, const std::function<void()>& step,
                                      std::vector<Report>& reports, bool is_proof) {
  reports = team.pool<Report>(nodes(), [&] {
    step();
    Team::Results<Report> own;
    for (const int node : team.deal().own(nodes()))
      own.emplace_back(node, std::move(reports[node]));
    return own;
  });
  double value = 0;
  double length = 0;
  for (int node = 0; node < nodes(); ++node) {
    value += state.weights[node] * reports[node].value;
    length += state.weights[node] * reports[node].length;
  }
  for (const auto& [source, target, weight] : flows_) {
    for (int site = 0; source < 0 && site < sites(); ++site)
      value -= weight * surcharges(is_proof)[target][site] * (*horizon_.initial)[site];
  }
  return {value, length};
}

void Decomposition::move_ties(const std::vector<Report>& reports, double stride, bool is_first) {
  const double kept = RelaxationTuning::kDeflection;
  if (is_first) direction_.assign(nodes(), std::vector<double>(sites()));
  for (std::vector<double>& row : direction_) {
    for (double& component : row) component *= kept;
  }
  for (const auto& [source, target, weight] : flows_) {
    const Design& before = source < 0 ? *horizon_.initial : reports[source].open;
    for (int site = 0; site < sites(); ++site)
      direction_[target][site] +=
          (1 - kept) * weight / state.weights[target] * (reports[target].open[site] - before[site]);
  }
  for (int node = 0; node < nodes(); ++node) {
    const SitePrices& prices = horizon_.prices[situation_of(node)];
    const double step = stride * RelaxationTuning::kSurchargeStep * reports[node].site_length;
    for (int site = 0; site < sites(); ++site) {
      double& surcharge = state.surcharges.now[node][site];
      surcharge = std::clamp(surcharge + step * direction_[node][site], -prices.close[site],
                             prices.open[site]);
    }
    state.surcharges.blend(node, state.age);
  }
}

}  // namespace atta::planning
