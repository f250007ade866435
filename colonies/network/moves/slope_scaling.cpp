#include "colonies/network/moves/slope_scaling.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

/// By gate, the weight that passes it.
std::vector<double> weights_through(const Program& program,
                                    std::span<const Valuation::Value> flows) {
  std::vector<double> weights(program.size() - program.first_gate);
  for (const auto& [arc, amount] : flows)
    weights[program.columns[arc].gate - program.first_gate] += amount * program.columns[arc].weight;
  return weights;
}

/// The share of a gate that these activities of the rows need.
double needed_share(const Program& program, int gate, std::span<const double> activity) {
  double needed = 0;
  for (const auto& [row, coefficient] : program.entries_of(gate)) {
    if (coefficient < 0) needed = std::max(needed, activity[row] / -coefficient);
  }
  return needed;
}

/// With the capacity that a set-up takes.
double full_cost(const Program& program, int gate, std::span<const double> prices) {
  double cost = program.columns[gate].cost;
  for (const auto& [row, coefficient] : program.entries_of(gate)) {
    if (program.rows[row].gate != gate) cost += coefficient * prices[row];
  }
  return cost;
}

bool has_many_least_flows(const Program& program, std::span<const Valuation::Value> flows) {
  int count = 0;
  for (int gate = program.first_gate; const double weight : weights_through(program, flows)) {
    const double least = program.columns[gate++].weight;
    count += least > 0 && weight > SlopeScalingTuning::kLeastUse * least ? 1 : 0;
  }
  return count >= CompletionTuning::kManyLeastFlows;
}

}  // namespace

std::vector<Valuation::Value> scale_slopes(const Program& program, Relaxation& relaxation,
                                           Branch& set, Random& random, const Guide& guide,
                                           const Deadline& due) {
  using Tuning = SlopeScalingTuning;
  if (relaxation.gated_flows().empty()) return {};
  const Tuning::Schedule schedule = has_many_least_flows(program, relaxation.gated_flows())
                                        ? Tuning::kForManyLeastFlows
                                        : Tuning::kUsual;
  const double crumb = Tuning::kCrumb * relaxation.mean_order_weight();
  std::vector<double> whims(program.size() - program.first_gate);
  const double spread = guide.has_plan() ? Tuning::kWhimWithAGuide : Tuning::kWhim;
  for (int gate = 0; gate < std::ssize(whims); ++gate)
    whims[gate] = std::exp(spread * random.normal()) /
                  std::pow(guide.appeals.of_gate(gate), TrailTuning::kPowerOnTolls);
  const double loyalty = Tuning::kLoyalty * random.uniform();
  for (const auto& [column, value] : guide.plan.values) {
    if (column >= program.first_gate) whims[column - program.first_gate] *= 1 - loyalty;
  }
  const double shortfall_cost = schedule.shortfall_cost * relaxation.unit_cost(set.bound);
  Tolls tolls{std::vector<double>(whims.size()), std::vector<double>(program.rows.size())};
  const double temperature =
      Tuning::kLeastTemperature *
      std::pow(schedule.most_temperature / Tuning::kLeastTemperature, random.uniform());
  const Stopwatch watch;
  const double seconds = due.seconds_left();
  for (double progress = 0; progress < 1 && !due.expired();) {
    progress = std::max(progress + 1.0 / schedule.rounds, 1.2 * watch.seconds() / seconds);
    const double strength = std::pow(Tuning::kFirstStrength, std::max(0.0, 1 - progress));
    const std::vector<double> weights = weights_through(program, relaxation.gated_flows());
    const std::vector<double> activity = activities(program, relaxation.gated_flows());
    for (double& taken : tolls.by_row) taken *= 1 - schedule.news;
    for (int gate = static_cast<int>(set.statuses.size()); gate < std::ssize(whims); ++gate) {
      const int column = program.first_gate + gate;
      const double unpaid = std::max(0.0, 1 - needed_share(program, column, activity));
      const double least_flow = program.columns[column].weight;
      const double shortfall = weights[gate] < least_flow ? 1 - weights[gate] / least_flow : 0;
      const double toll =
          unpaid * full_cost(program, column, set.multipliers) / (weights[gate] + crumb) +
          shortfall * shortfall_cost;
      tolls.by_gate[gate] += schedule.news * (strength * whims[gate] * toll - tolls.by_gate[gate]);
      const double lacking =
          std::min(strength, 1.0) * unpaid * weights[gate] / (weights[gate] + crumb);
      for (const auto& [row, coefficient] : program.entries_of(column)) {
        if (program.rows[row].gate != column)
          tolls.by_row[row] += schedule.news * lacking * coefficient;
      }
    }
    relaxation.set_tolls(tolls);
    relaxation.ascend(set, {kInfinity, Tuning::kEvaluations, Tuning::kEvaluations, temperature},
                      due);
  }
  relaxation.set_tolls({});

  std::vector<Valuation::Value> chosen;
  const std::vector<double> activity = activities(program, relaxation.gated_flows());
  const std::vector<double> weights = weights_through(program, relaxation.gated_flows());
  for (int gate = 0; gate < std::ssize(weights); ++gate) {
    const int column = program.first_gate + gate;
    const double share =
        program.columns[column].kind == Column::kOpen ? 0 : needed_share(program, column, activity);
    if (share > 0.5 || weights[gate] > Tuning::kLeastUse * relaxation.mean_order_weight())
      chosen.push_back({column, program.columns[column].kind == Column::kLaneUse &&
                                        program.columns[column].weight > 0
                                    ? weights[gate] / program.columns[column].weight
                                    : share});
  }
  return chosen;
}

}  // namespace atta::network
