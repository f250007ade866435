#include "colonies/network/bounds/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/maths/lbfgs.hpp"
#include "colonies/network/bounds/smoothed_dual.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

Relaxation::Relaxation(const Program& program) : program_(&program) {
  std::vector<double> prices(program.rows.size());
  std::vector<Status> statuses;
  double charges = 0;
  int charged = 0;
  for (const Column& gate : std::span(program.columns).subspan(program.first_gate)) {
    if (gate.kind == Column::kOpen) statuses.push_back(Status::kOpen);
    charges += gate.cost;
    charged += gate.cost > 0 ? 1 : 0;
  }
  exact_.evaluate(program, statuses, prices);
  for (const Program::Head& order : std::span(program.heads).subspan(program.first_order)) {
    if (prices[order.row] == kInfinity) continue;
    weight_ += program.columns[order.first].weight;
    least_cost_ += prices[order.row];
  }
  least_cost_ += charged > 0 ? charges / charged : 0;
}

double Relaxation::unit_cost(double bound) const {
  const double cost = std::clamp(bound, least_cost_, RelaxationTuning::kMostRise * least_cost_);
  return cost > 0 && weight_ > 0 ? cost / weight_ : 1;
}

void Relaxation::ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) {
  branch.multipliers.resize(program_->rows.size());
  smooth_value_ = -kInfinity;
  is_kept_.assign(program_->first_gate, false);
  exact_.evaluate(*program_, branch.statuses, branch.multipliers);
  openness_.resize(branch.statuses.size());
  for (std::size_t site = 0; site < openness_.size(); ++site)
    openness_[site] =
        branch.statuses[site] == Status::kOpen ||
                (branch.statuses[site] == Status::kFree && exact_.site_values[site] < 0)
            ? 1
            : 0;
  for (int left = ascent.iterations;
       left > 0 && exact_.value < ascent.cutoff && !deadline.expired(); left -= ascent.patience) {
    const bool would_go_on = climb_on_core(branch, ascent, deadline);
    if (!would_go_on) break;
  }
  branch.bound = exact_.value;
}

Cut Relaxation::cut_at(std::vector<double> openness, Branch& branch, const Ascent& ascent,
                       const Deadline& deadline) {
  exact_.openness = std::move(openness);
  // The given openness need not keep the groups and counts.
  for (std::size_t row = 0; row < branch.multipliers.size(); ++row) {
    if (program_->rows[row].is_of_sites_alone()) branch.multipliers[row] = 0;
  }
  ascend(branch, ascent, deadline);
  Cut cut{exact_.value, std::vector<double>(branch.statuses.size())};
  for (std::size_t site = 0; site < cut.values.size(); ++site) {
    if (branch.statuses[site] != Status::kFree) continue;
    cut.values[site] = exact_.site_values[site];
    cut.constant -= cut.values[site] * exact_.openness[site];
  }
  exact_.openness.clear();
  return cut;
}

bool Relaxation::climb_on_core(Branch& branch, const Ascent& ascent, const Deadline& deadline) {
  using Tuning = RelaxationTuning;
  std::vector<double>& prices = branch.multipliers;
  const double usual = unit_cost(std::max(branch.bound, exact_.value));
  const Core core(
      {*program_, branch.statuses, prices, exact_, Tuning::kMargin * ascent.step * usual}, usual,
      ascent.step, is_kept_);
  SmoothedDual dual(core, branch.statuses, exact_.openness);
  std::vector<double> multipliers = core.multipliers_in(prices);
  std::vector<double> gradient(multipliers.size());
  const double first_value = dual.evaluate(multipliers, gradient);

  std::vector<double> curvatures = dual.curvatures(
      multipliers, gradient,
      std::min(ascent.patience / Tuning::kEvaluationsForAProbe, Tuning::kMostProbes));
  int evaluations = 1;
  double value = first_value;
  const auto evaluate = [&](std::span<const double> point, std::span<double> slopes) {
    ++evaluations;
    return value = dual.evaluate(point, slopes);
  };
  // The core may be infeasible where the network is not, and then has no top.
  const double enough = std::min(ascent.cutoff, std::max(exact_.value, 0.0) + usual * weight_);
  climb({evaluate, std::move(curvatures), core.first_bounded - core.first_multiplier}, multipliers,
        first_value, gradient,
        {ascent.patience, enough, Tuning::kLeastGain * ascent.step * usual * weight_}, deadline);

  const std::vector<double> start = std::exchange(prices, std::vector<double>(prices.size()));
  // Those of closed sites count for nothing, but are a start for when they open.
  for (std::size_t row = 0; row < start.size(); ++row) {
    const int gate = program_->rows[row].gate;
    if (gate >= 0 && branch.statuses[program_->columns[gate].site] == Status::kClosed)
      prices[row] = start[row];
  }
  for (int row = core.first_order; row < std::ssize(core.rows); ++row)
    prices[core.rows[row]] = dual.price(row);
  exact_.evaluate(*program_, branch.statuses, prices);
  smooth_value_ = value;
  const bool was_misled = exact_.value < value;
  if (exact_.value < first_value) step_back(branch, start, first_value);
  openness_ = dual.openness();
  gated_flows_.clear();
  bool is_hemmed_in = false;
  for (std::size_t arc = 0; arc < core.columns.size(); ++arc) {
    if (core.columns[arc] < 0)
      is_hemmed_in |= dual.flows()[arc] > 0.1;
    else if (dual.flows()[arc] > 0 && program_->columns[core.columns[arc]].gate >= 0)
      gated_flows_.push_back({core.columns[arc], dual.flows()[arc]});
  }
  return evaluations >= ascent.patience || value >= enough || was_misled || is_hemmed_in;
}

/// The ascent has gone where the core lacks arcs. The next core gets those, and starts nearer.
void Relaxation::step_back(Branch& branch, const std::vector<double>& start, double least) {
  for (int tries = 0; tries < RelaxationTuning::kMostStepsBack && exact_.value < least; ++tries) {
    for (std::size_t arc = 0; arc < exact_.regrets.size(); ++arc) {
      if (exact_.regrets[arc] == 0) is_kept_[arc] = true;
    }
    const double share = tries + 1 < RelaxationTuning::kMostStepsBack ? 0.6 : 1;
    for (std::size_t row = program_->first_order; row < start.size(); ++row)
      branch.multipliers[row] = std::lerp(branch.multipliers[row], start[row], share);
    exact_.evaluate(*program_, branch.statuses, branch.multipliers);
  }
}

}  // namespace atta::network
