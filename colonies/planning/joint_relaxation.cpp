#include "colonies/planning/joint_relaxation.hpp"

#include <algorithm>
#include <cmath>

namespace atta::planning {

JointRelaxation::JointRelaxation(const std::vector<Situation>& scenarios,
                                 const std::vector<double>& probabilities, int sites)
    : Relaxation(scenarios) {
  for (int scenario = 0; scenario < std::ssize(scenarios); ++scenario) add_node(scenario);
  state.weights = probabilities;
  start(sites);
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
int JointRelaxation::most_binding(const std::vector<double>& values) const {
  int found = 0;
  std::pair most(-kInfinity, -kInfinity);
  for (int node = 0; node < nodes(); ++node) {
    if (!situation(node).obstacle().empty()) continue;
    const std::pair own(situation(node).select(values, 1).bound, -situation(node).slack());
    if (own > most) std::tie(most, found) = std::pair(own, node);
  }
  return found;
}

double JointRelaxation::join(std::vector<Report>& reports, bool is_proof) {
  double constant = 0;
  double magnitude = 0;
  std::vector<double> values(sites());
  for (int node = 0; node < nodes(); ++node) {
    const Report& report = reports[node];
    if (report.value == kInfinity) return kInfinity;
    constant += state.weights[node] * report.cut.constant;
    magnitude += state.weights[node] * std::abs(report.cut.constant);
    for (std::size_t site = 0; site < report.cut.values.size(); ++site)
      values[site] += state.weights[node] * report.cut.values[site];
  }
  if (is_proof || state.binding < 0) state.binding = most_binding(values);
  const Situation::Selection selection = situation(state.binding).select(values, 1);
  for (Report& report : reports) report.open = selection.design;
  return constant + selection.bound - 1e-12 * magnitude;
}

}  // namespace atta::planning
