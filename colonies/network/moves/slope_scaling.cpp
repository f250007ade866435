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

class SlopeScaling {
  using Tuning = SlopeScalingTuning;

 public:
  SlopeScaling(const Program& program, Relaxation& relaxation, Branch& set, Random& random,
               const Guide& guide)
      : program_(program),
        relaxation_(relaxation),
        set_(set),
        random_(random),
        holds_lanes_(has_many_least_flows(program, relaxation.gated_flows())),
        schedule_(holds_lanes_ ? Tuning::kForManyLeastFlows : Tuning::kUsual),
        unit_cost_(relaxation.unit_cost(set.bound)),
        whims_(program.size() - program.first_gate),
        is_held_(whims_.size()),
        tolls_{whims_, std::vector<double>(program.rows.size())} {
    const double spread = guide.has_plan() ? Tuning::kWhimWithAGuide : Tuning::kWhim;
    for (int gate = 0; gate < std::ssize(whims_); ++gate)
      whims_[gate] = std::exp(spread * random.normal()) /
                     std::pow(guide.appeals.of_gate(gate), TrailTuning::kPowerOnTolls);
    const double loyalty = Tuning::kLoyalty * random.uniform();
    for (const auto& [column, value] : guide.plan.values) {
      if (column >= program.first_gate) whims_[column - program.first_gate] *= 1 - loyalty;
    }
  }

  void run(const Deadline& due) {
    const double temperature =
        Tuning::kLeastTemperature *
        std::pow(schedule_.most_temperature / Tuning::kLeastTemperature, random_.uniform());
    const Stopwatch watch;
    const double seconds = due.seconds_left();
    for (double progress = 0; progress < 1 && !due.expired();) {
      progress = std::max(progress + 1.0 / schedule_.rounds, 1.2 * watch.seconds() / seconds);
      const std::vector<double> weights = weights_through(program_, relaxation_.gated_flows());
      update_tolls(weights, std::pow(Tuning::kFirstStrength, std::max(0.0, 1 - progress)));
      relaxation_.set_tolls(holds_lanes_ ? hold_lanes(weights) : tolls_);
      relaxation_.ascend(
          set_, {kInfinity, schedule_.evaluations, schedule_.evaluations, temperature}, due);
    }
    relaxation_.set_tolls({});
  }

 private:
  void update_tolls(std::span<const double> weights, double strength) {
    const double crumb = Tuning::kCrumb * relaxation_.mean_order_weight();
    const double shortfall_cost = schedule_.shortfall_cost * unit_cost_;
    const std::vector<double> activity = activities(program_, relaxation_.gated_flows());
    for (double& taken : tolls_.by_row) taken *= 1 - schedule_.news;
    for (int gate = static_cast<int>(set_.statuses.size()); gate < std::ssize(whims_); ++gate) {
      const int column = program_.first_gate + gate;
      const double unpaid = std::max(0.0, 1 - needed_share(program_, column, activity));
      const double least_flow = program_.columns[column].weight;
      const double shortfall = weights[gate] < least_flow ? 1 - weights[gate] / least_flow : 0;
      const double toll =
          unpaid * full_cost(program_, column, set_.multipliers) / (weights[gate] + crumb) +
          shortfall * shortfall_cost;
      tolls_.by_gate[gate] +=
          schedule_.news * (strength * whims_[gate] * toll - tolls_.by_gate[gate]);
      const double lacking =
          std::min(strength, 1.0) * unpaid * weights[gate] / (weights[gate] + crumb);
      for (const auto& [row, coefficient] : program_.entries_of(column)) {
        if (program_.rows[row].gate != column)
          tolls_.by_row[row] += schedule_.news * lacking * coefficient;
      }
    }
  }

  /// By gate: what the flows of a held lane save against their next best arcs, beyond its charge.
  std::vector<double> worths() const {
    std::vector<double> sums;
    for (const Column& gate : std::span(program_.columns).subspan(program_.first_gate))
      sums.push_back(-gate.cost);
    for (const auto& [arc, amount] : relaxation_.gated_flows()) {
      const Column& own = program_.columns[arc];
      if (!is_held_[own.gate - program_.first_gate]) continue;
      const Program::Head& head = program_.heads[own.head];
      float next = std::numeric_limits<float>::max();
      for (int other = head.first; other < head.end; ++other) {
        if (other != arc) next = std::min(next, relaxation_.regrets()[other]);
      }
      sums[own.gate - program_.first_gate] += amount * own.weight * next;
    }
    return sums;
  }

  /// Returns the tolls, with the rows of the held lanes as if their gates were open. The multiplier
  /// of such a lane's least flow is then the subsidy that draws so much onto it. Lanes into one
  /// site compete, so they are not all let go at once.
  Tolls hold_lanes(std::span<const double> weights) {
    const std::vector<double> savings = worths();
    std::vector<double> by_row = tolls_.by_row;
    for (int gate = static_cast<int>(set_.statuses.size()); gate < std::ssize(whims_); ++gate) {
      const double least_flow = program_.columns[program_.first_gate + gate].weight;
      if (least_flow == 0) continue;
      const auto entries = program_.entries_of(program_.first_gate + gate);
      const auto is_least_flow = [](const Program::Entry& entry) { return entry.coefficient > 0; };
      const double subsidy = set_.multipliers[std::ranges::find_if(entries, is_least_flow)->row];
      if (!is_held_[gate]) {
        is_held_[gate] = weights[gate] > Tuning::kShareToHold * least_flow;
      } else if (subsidy > Tuning::kFreeSubsidy * unit_cost_ + savings[gate] / least_flow &&
                 random_.uniform() < Tuning::kChanceToLetGo) {
        is_held_[gate] = false;
        tolls_.by_gate[gate] = Tuning::kTollOfASubsidy * subsidy;
      }
      if (!is_held_[gate]) continue;
      tolls_.by_gate[gate] = 0;
      for (const auto& [row, coefficient] : entries) by_row[row] = coefficient;
    }
    return {tolls_.by_gate, std::move(by_row)};
  }

  const Program& program_;
  Relaxation& relaxation_;
  Branch& set_;
  Random& random_;
  bool holds_lanes_;
  Tuning::Schedule schedule_;
  double unit_cost_;
  std::vector<double> whims_;  ///< these two are by gate
  std::vector<bool> is_held_;
  Tolls tolls_;
};

}  // namespace

std::vector<Valuation::Value> scale_slopes(const Program& program, Relaxation& relaxation,
                                           Branch& set, Random& random, const Guide& guide,
                                           const Deadline& due) {
  SlopeScaling(program, relaxation, set, random, guide).run(due);

  std::vector<Valuation::Value> chosen;
  const std::vector<double> activity = activities(program, relaxation.gated_flows());
  const std::vector<double> weights = weights_through(program, relaxation.gated_flows());
  for (int gate = 0; gate < std::ssize(weights); ++gate) {
    const int column = program.first_gate + gate;
    const Column& own = program.columns[column];
    const double share = own.kind == Column::kOpen ? 0 : needed_share(program, column, activity);
    if (share > 0.5 ||
        weights[gate] > SlopeScalingTuning::kLeastUse * relaxation.mean_order_weight())
      chosen.push_back({column, own.kind == Column::kLaneUse && own.weight > 0
                                    ? weights[gate] / own.weight
                                    : share});
  }
  return chosen;
}

}  // namespace atta::network
