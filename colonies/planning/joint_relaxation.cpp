#include "colonies/planning/joint_relaxation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace atta::planning {

JointRelaxation::JointRelaxation(const std::vector<Situation>& scenarios,
                                 const std::vector<double>& probabilities, int sites,
                                 BatchAscent* rough)
    : Relaxation(scenarios), rough_(rough) {
  for (int scenario = 0; scenario < std::ssize(scenarios); ++scenario) add_node(scenario);
  state.weights = probabilities;
  start(sites, 1);
}

void JointRelaxation::reweigh(const std::vector<double>& weights) {
  constexpr double kWorthMoving = 0.2;
  constexpr double kShare = 0.7;
  double distance = 0;
  for (int node = 0; node < nodes(); ++node)
    distance += std::abs(weights[node] - state.weights[node]);
  if (distance < kWorthMoving || state.bound == kInfinity) return;
  // The first tail replaces the probabilities altogether.
  const bool is_first = std::ranges::count(state.weights, 0) < std::ranges::count(weights, 0) / 2;
  for (int node = 0; node < nodes(); ++node)
    state.weights[node] += (is_first ? 1 : kShare) * (weights[node] - state.weights[node]);
  state.highest = -kInfinity;
  state.length = 0;
  state.age = state.age_at_gain = 0;
}

/// Among equals, the one with the least room to spare.
int JointRelaxation::most_binding(Team& team, const std::vector<double>& values) const {
  using Claim = std::array<double, 3>;
  constexpr Claim kNone{-kInfinity, -kInfinity, 0};
  const auto most_by_rank = team.pool<Claim>(team.deal().ranks, [&] {
    std::vector<Claim> claims(nodes(), kNone);
    team.for_each(team.deal().own(nodes()), [&](int node) {
      if (const Situation& own = situation(node); own.obstacle().empty())
        claims[node] = {own.select(values, 1).bound, -own.slack(), -static_cast<double>(node)};
    });
    return Team::Results<Claim>{{team.deal().rank, std::ranges::max(claims)}};
  });
  return static_cast<int>(-std::ranges::max(most_by_rank).back());
}

Relaxation::Whole JointRelaxation::join(Team& team, const std::function<void()>& step,
                                        std::vector<Report>& reports, bool is_proof) {
  enum Sum { kConstant, kLength, kUnserved, kFirstSite };
  const std::vector<int> own = team.deal().own(nodes());
  const std::vector<double> sums = team.add_up(kFirstSite + sites(), [&](ExactSums& terms) {
    step();
    for (const int node : own) {
      const auto& [value, length, site_length, open, cut, multipliers, mean] = reports[node];
      const double weight = state.weights[node];
      terms.add(kUnserved, value == kInfinity ? 1 : 0);
      terms.add(kConstant, weight * (cut.constant - 1e-12 * std::abs(cut.constant)));
      terms.add(kLength, weight * length);
      for (int site = 0; site < std::ssize(cut.values); ++site)
        terms.add(kFirstSite + site, weight * cut.values[site]);
    }
  });
  if (sums[kUnserved] > 0) {
    for (Report& report : reports) report = {kInfinity};
    return {kInfinity};
  }
  const std::vector<double> values(sums.begin() + kFirstSite, sums.end());
  if (is_proof || state.binding < 0) state.binding = most_binding(team, values);
  const Situation::Selection selection = situation(state.binding).select(values, 1);
  reports.front().open = selection.design;
  for (const int node : own) reports[node].open = selection.design;
  return {sums[kConstant] + selection.bound, sums[kLength]};
}

}  // namespace atta::planning
