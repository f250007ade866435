#include "colonies/network/moves/subproblem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

/// HiGHS's tolerances are absolute, and suit a model whose whole cost is about this.
constexpr double kScaledCost = 1e6;
constexpr double kCrumb = 1e-9;
constexpr double kNearlyWhole = 1e-6;

double power_of_two_near(double size) {
  return size > 0 && size < kInfinity ? std::exp2(std::round(std::log2(size))) : 1;
}

}  // namespace

Subproblem::Subproblem(const Network& network, const Program& program, const Valuation& base,
                       Scope scope)
    : network_(network),
      program_(program),
      columns_(std::move(scope.arcs)),
      cost_unit_(power_of_two_near(scope.usual_cost / kScaledCost)) {
  free_gates(scope);
  for (const Valuation::Value& own : base.values) {
    if (std::ranges::binary_search(columns_, own.column)) continue;
    fixed_.push_back(own);
    fixed_cost_ += own.value * program.columns[own.column].cost;
  }
  for (const int column : columns_) {
    const Column& own = program.columns[column];
    model_.add({"", own.cost * unit_of(column) / cost_unit_, own.is_whole(), 0,
                own.upper / unit_of(column)});
  }
  add_rows(scope);
  add_covers(scope);
}

double Subproblem::unit_of(int column) const {
  const Column& own = program_.columns[column];
  return own.is_gate() || own.is_share() ? 1 : network_.unit(own.product);
}

int Subproblem::wholes() const {
  return static_cast<int>(
      std::ranges::count_if(model_.columns(), &lp::LinearModel::Column::is_whole));
}

void Subproblem::free_gates(const Scope& scope) {
  std::vector<bool> is_free(program_.size() - program_.first_gate);
  for (const int arc : columns_) {
    for (const Program::Entry& entry : program_.entries_of(arc)) {
      if (const int gate = program_.rows[entry.row].gate; gate >= 0)
        is_free[gate - program_.first_gate] = true;
    }
  }
  for (int gate = 0; gate < std::ssize(is_free); ++gate) {
    const Column& own = program_.columns[program_.first_gate + gate];
    if (own.kind == Column::kOpen ? scope.statuses[gate] == Status::kFree
                                  : is_free[gate] && !(scope.pins && scope.pins(own)))
      columns_.push_back(program_.first_gate + gate);
  }
}

void Subproblem::add_rows(const Scope& scope) {
  std::vector<std::pair<int, lp::Term>> terms;
  for (int variable = 0; variable < columns(); ++variable) {
    const double unit = unit_of(columns_[variable]);
    program_.for_each_entry(columns_[variable], [&](int row, double coefficient) {
      terms.push_back({row, {coefficient * unit, variable}});
    });
    const Column& own = program_.columns[columns_[variable]];
    if (!own.is_share() || own.site < 0 || scope.statuses[own.site] != Status::kFree) continue;
    const auto open =
        std::ranges::lower_bound(columns_, program_.open_column(own.site)) - columns_.begin();
    model_.require("", {{1, variable}, {-1, static_cast<int>(open)}}, lp::Relation::kAtMost, 0);
  }
  std::ranges::stable_sort(terms, {}, &std::pair<int, lp::Term>::first);

  std::vector<double> sums(program_.rows.size());
  std::vector<double> sizes(sums);
  for (const Valuation::Value& own : fixed_) {
    program_.for_each_entry(own.column, [&](int row, double coefficient) {
      sums[row] += coefficient * own.value;
      sizes[row] += std::abs(coefficient * own.value);
    });
  }
  lp::Sum sum;
  auto next = terms.begin();
  for (int index = 0; index < std::ssize(program_.rows); ++index) {
    const Row& row = program_.rows[index];
    double room = row.limit - sums[index];
    if (std::abs(room) < kCrumb * sizes[index]) room = 0;
    double smallest = kInfinity;
    double largest = 0;
    double most = 0;
    for (sum.clear(); next != terms.end() && next->first == index; ++next) {
      const auto [coefficient, variable] = sum.emplace_back(next->second);
      smallest = std::min(smallest, std::abs(coefficient));
      largest = std::max(largest, std::abs(coefficient));
      most += std::max(0.0, coefficient) * model_.columns()[variable].upper;
    }
    if (sum.empty())
      is_broken_ |= (row.is_equation() ? std::abs(room) : -room) > kNearlyWhole * sizes[index];
    if (sum.empty() || (!row.is_equation() && most <= room)) continue;
    entries_ += sum.size();
    const double unit = power_of_two_near(std::max(smallest, 1e-6 * largest));
    for (lp::Term& term : sum) term.coefficient /= unit;
    model_.require("", sum, row.is_equation() ? lp::Relation::kEqual : lp::Relation::kAtMost,
                   room / unit);
  }
}

void Subproblem::add_covers(const Scope& scope) {
  for (const SiteLimit& cover : scope.covers) {
    const double lack = -cover.slack(scope.statuses);
    lp::Sum sum;
    for (int variable = 0; variable < columns() && lack > 0; ++variable) {
      const Column& own = program_.columns[columns_[variable]];
      if (own.kind == Column::kOpen && cover.amounts[own.site] > 0)
        sum.push_back({std::min(1.0, cover.amounts[own.site] / lack), variable});
    }
    if (!sum.empty()) model_.require("", sum, lp::Relation::kAtLeast, 1);
  }
}

Valuation Subproblem::valuation_of(std::span<const double> values) const {
  std::vector<Valuation::Value> all = fixed_;
  for (int variable = 0; variable < columns(); ++variable) {
    const double value =
        model_.columns()[variable].is_whole ? std::round(values[variable]) : values[variable];
    if (value > kCrumb) all.push_back({columns_[variable], value * unit_of(columns_[variable])});
  }
  return make_valuation(program_, std::move(all));
}

Subproblem::Outcome Subproblem::solve(const Valuation& start, lp::SolveOptions options) const {
  if (is_broken_) return {{}, kInfinity, true};
  if (start.cost < kInfinity && options.is_brief &&
      static_cast<double>(entries_) >
          MoveTuning::kEntriesForASecond * std::max(options.deadline.seconds_left(), 0.5))
    return {};
  options.gap *= kScaledCost;
  for (int variable = 0; variable < columns() && start.cost < kInfinity; ++variable)
    options.start.push_back(start[columns_[variable]] / unit_of(columns_[variable]));
  if (wholes() == 0) options.start.clear();
  const lp::Answer answer = lp::Solver(model_).run(options);
  Outcome outcome{{},
                  fixed_cost_ + answer.bound * cost_unit_,
                  answer.status == lp::Answer::Status::kOptimal ||
                      answer.status == lp::Answer::Status::kInfeasible};
  if (answer.cost == kInfinity) return outcome;
  outcome.found = valuation_of(answer.values);
  if (outcome.found.cost <= fixed_cost_ + (answer.cost + 1e-4) * cost_unit_ || wholes() == 0)
    return outcome;

  // A variable that was only nearly whole has let some flow through.
  lp::Solver flows(model_, lp::Solver::kRelaxed);
  for (int variable = 0; variable < columns(); ++variable) {
    if (model_.columns()[variable].is_whole)
      flows.set_bounds(variable, std::round(answer.values[variable]),
                       std::round(answer.values[variable]));
  }
  if (const lp::Answer exact = flows.run(); exact.cost < kInfinity)
    outcome.found = valuation_of(exact.values);
  return outcome;
}

/// Sites come first. Then sources, since gates can follow them, and large ones before the small
/// ones that fill the gaps. A gate goes up, unless that would add a truck for little, or force a
/// flow far above the present one.
std::vector<Subproblem::Rounding> Subproblem::roundings(std::span<const double> values) const {
  std::vector<double> passing(program_.size() - program_.first_gate);
  std::vector<Rounding> sites;
  std::vector<Rounding> sources;
  std::vector<Rounding> gates;
  for (int variable = 0; variable < columns(); ++variable) {
    const Column& own = program_.columns[columns_[variable]];
    const double value = values[variable];
    if (own.gate >= 0)
      passing[own.gate - program_.first_gate] += value * unit_of(columns_[variable]) * own.weight;
    if (!own.is_whole() || std::abs(value - std::round(value)) <= kCrumb) continue;
    double part = value - std::floor(value);
    if (own.kind == Column::kOpen) {
      sites.push_back({variable, true, part});
      continue;
    }
    if (own.kind == Column::kBundle || own.kind == Column::kSource) {
      sources.push_back(
          {variable, true, own.kind == Column::kBundle ? part * part * own.weight : part});
      continue;
    }
    if (own.weight > 0) part = passing[columns_[variable] - program_.first_gate] / own.weight;
    const bool is_up = part >= (own.weight > 0 ? RoundingTuning::kShareOfLeastFlow
                                : value > 1    ? RoundingTuning::kShareOfATruck
                                               : 0);
    gates.push_back({variable, is_up, is_up ? part : 0.9 * (1 - part)});
  }
  std::vector<Rounding> all = std::move(!sites.empty()     ? sites
                                        : !sources.empty() ? sources
                                                           : gates);
  std::ranges::stable_sort(all, std::greater(), &Rounding::sureness);
  return all;
}

Subproblem::Rounded Subproblem::dive(const Valuation& guide, int careful_trials,
                                     const Deadline& deadline, double subsidy) const {
  if (is_broken_) return {};
  lp::Solver solver(model_, lp::Solver::kRelaxed);
  std::vector<lp::LinearModel::Column> bounds = model_.columns();
  for (int variable = 0; variable < columns(); ++variable) {
    const Column& own = program_.columns[columns_[variable]];
    if (own.is_gate() && guide[columns_[variable]] == 0) {
      solver.set_cost(variable, RoundingTuning::kAversion * bounds[variable].cost);
    } else if (own.kind == Column::kLaneUse && subsidy > 0) {
      solver.set_cost(variable, bounds[variable].cost - subsidy * own.weight / cost_unit_);
    }
  }
  lp::Answer answer = solver.run({deadline});
  const bool is_possible = answer.status == lp::Answer::Status::kOptimal;
  int trials = 0;
  while (answer.status == lp::Answer::Status::kOptimal) {
    // Rounding a value that HiGHS has left just beyond its bound would change nothing, for ever.
    std::vector<double> values = std::move(answer.values);
    for (int variable = 0; variable < columns(); ++variable)
      values[variable] =
          std::clamp(values[variable], bounds[variable].lower, bounds[variable].upper);
    std::vector<Rounding> all = roundings(values);
    if (all.empty()) return {valuation_of(values), true};
    const auto rounded = [&](const Rounding& own) {
      lp::LinearModel::Column column = bounds[own.variable];
      (own.is_up ? column.lower : column.upper) =
          std::floor(values[own.variable]) + (own.is_up ? 1 : 0);
      return column;
    };
    // Leaves the solver with the bounds that it had.
    const auto trial = [&](std::span<const Rounding> batch) {
      for (const Rounding& own : batch)
        solver.set_bounds(own.variable, rounded(own).lower, rounded(own).upper);
      ++trials;
      lp::Answer result = solver.run({deadline});
      for (const Rounding& own : batch)
        solver.set_bounds(own.variable, bounds[own.variable].lower, bounds[own.variable].upper);
      if (result.status != lp::Answer::Status::kOptimal) result.cost = kInfinity;
      return result;
    };
    // The surest few, or fewer if that fails or costs much. One alone is tried both ways.
    auto batch =
        std::span(all).first(1 + static_cast<std::size_t>(RoundingTuning::kShareAtOnce *
                                                          static_cast<double>(all.size() - 1)));
    const bool is_careful = trials < careful_trials &&
                            batch.size() <= RoundingTuning::kMostForHalving &&
                            program_.columns[columns_[batch[0].variable]].kind != Column::kSetUp;
    const double enough = is_careful ? answer.cost + RoundingTuning::kSuspectRise * kScaledCost
                                     : std::numeric_limits<double>::max();
    for (answer = trial(batch); answer.cost > enough && batch.size() > 1;)
      answer = trial(batch = batch.first(batch.size() / 2));
    if (batch.size() == 1 && answer.cost > enough) {
      batch[0].is_up = !batch[0].is_up;
      if (lp::Answer other = trial(batch); other.cost < answer.cost) {
        answer = std::move(other);
      } else {
        batch[0].is_up = !batch[0].is_up;
      }
    }
    for (const Rounding& own : batch) {
      bounds[own.variable] = rounded(own);
      solver.set_bounds(own.variable, bounds[own.variable].lower, bounds[own.variable].upper);
    }
  }
  return {{}, is_possible};
}

}  // namespace atta::network
