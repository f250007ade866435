#include "src/planning/deciders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "src/planning/colony_run.hpp"
#include "src/planning/tuning.hpp"
#include "src/studies/paths.hpp"

namespace atta::planning {
namespace {

constexpr const char* kNothingFound =
    "no solution was found, but it is not proved that none exists";

std::string key_of(const io::Layout* layout, bool with_links) {
  if (layout == nullptr) return "";
  return with_links ? to_bytes(*layout) : to_bytes(layout->open_names());
}

std::uint64_t seed_for(const Plan& plan, const Moment& moment) {
  return plan.settings().colony.seed + (static_cast<std::uint64_t>(moment.period) << 32);
}

Decision decide_myopically(const PlanSpace& space, const Moment& moment, const Deadline& deadline) {
  const Plan& plan = space.plan;
  const auto drifted = moment.has_drifted ? plan.model(moment.path, moment.period) : nullptr;
  const io::Model& model = drifted ? *drifted : *space.models[moment.state];
  const io::Switching switching(moment.before != nullptr ? *moment.before : io::Layout(),
                                plan.states()[moment.state].prices);
  const auto priced =
      moment.before != nullptr ? model.variations()->with_switching(switching) : nullptr;
  const io::Model& searched = priced ? *priced : model;

  Parameters parameters = plan.settings().colony;
  parameters.seed = seed_for(plan, moment);
  StopRules stop = plan.settings().stop;
  if (plan.has_default_stop() || (!stop.stall && !stop.iterations)) stop.stall = PlanTuning::kStall;
  const bool is_warm = plan.warm_start() && moment.period > 0 && moment.before != nullptr;
  const ColonyRun run =
      solve_alone(searched.problem(), parameters, stop,
                  is_warm ? model.variations()->draft(*moment.before) : Solution(), deadline);

  Decision decision{{.status = "feasible", .iterations = run.iterations}};
  if (run.best.cost == kInfinity) {
    decision.record.status = run.bound.infeasible() ? "infeasible" : "unknown";
    decision.record.reason = run.bound.infeasible() ? run.bound.infeasibility : kNothingFound;
    return decision;
  }
  decision.layout = settle_period(model, searched, switching, run.best, decision.record);
  decision.record.switches.clear();
  if (!drifted) {
    decision.undrifted = space.states[moment.state].cost(design_of(decision.layout, space.sites), 0,
                                                         model.variations()->draft(decision.layout),
                                                         parameters.seed, {});
  }
  return decision;
}

Decision decision_from(const io::Model& model, const Solution& solution) {
  const Evaluation evaluation = model.problem().evaluate(solution);
  if (!evaluation.violations.empty()) throw std::logic_error(evaluation.violations.front());
  return {
      {.status = "feasible", .cost = evaluation.cost, .tables = model.solution_tables(solution)},
      model.variations()->layout(solution)};
}

}  // namespace

Walk::Method myopic_method(const PlanSpace& space) {
  // A chain soon comes back to moments that it has met.
  constexpr int kPeriodsWithNews = 5;
  return {
      [&space](const Moment& moment) {
        return key_of(moment.before, space.plan.reassign_price() > 0);
      },
      [&space](const Moment& moment, const Deadline& deadline) {
        return decide_myopically(space, moment, deadline);
      },
      space.is_memoryless() && !space.plan.is_certain() ? kPeriodsWithNews : space.plan.periods()};
}

Follower::Follower(const PlanSpace& space, const Horizon& guide, const CostBook& book,
                   Options options)
    : space_(space),
      guide_(guide),
      book_(book),
      options_(std::move(options)),
      policy_(guide.induce(options_, 0, space.plan.periods())),
      used_(used_designs(options_.designs, guide.judge(options_))) {}

int Follower::planned(const Moment& moment) const {
  const int stage = guide_.stage_of(moment.period, moment.state);
  const auto before = moment.before != nullptr
                          ? std::optional(design_of(*moment.before, space_.sites))
                          : std::nullopt;
  const auto known = before && moment.period > 0 ? std::ranges::find(options_.designs, *before)
                                                 : options_.designs.end();
  if (known != options_.designs.end())
    return policy_.choices[moment.period][stage][known - options_.designs.begin()];
  return guide_.decide(options_, policy_, moment.period, stage, before).first;
}

Walk::Method Follower::method() const {
  const auto is_as_planned = [this](const Moment& moment) {
    return !moment.has_drifted && (space_.plan.reassign_price() == 0 || moment.period == 0);
  };
  return {[this, is_as_planned](const Moment& moment) {
            if (is_as_planned(moment)) return std::to_string(planned(moment));
            return fmt::format("period {} {}", moment.period, key_of(moment.before, true));
          },
          [this, is_as_planned](const Moment& moment, const Deadline& deadline) {
            if (!is_as_planned(moment)) return replan(moment, deadline);
            return decision_from(*space_.models[moment.state],
                                 book_.find(options_.designs[planned(moment)], moment.state)->best);
          },
          space_.plan.periods()};
}

std::vector<Design> Follower::candidates(const Moment& moment, const io::Model& model,
                                         const Situation& now, const Deadline& deadline) const {
  constexpr std::size_t kFromThePool = 3;
  const Plan& plan = space_.plan;
  const int stage = guide_.stage_of(moment.period, moment.state);
  const auto before = moment.before != nullptr
                          ? std::optional(design_of(*moment.before, space_.sites))
                          : std::nullopt;
  std::vector<std::pair<double, int>> ranked;
  for (int index = 0; index < std::ssize(options_.designs); ++index) {
    if (!now.admits(options_.designs[index]) || options_.costs[index][moment.state] == kInfinity)
      continue;
    ranked.emplace_back(
        options_.costs[index][moment.state] + policy_.futures[moment.period][stage][index] +
            (before ? guide_.prices[moment.state].of_change(*before, options_.designs[index]) : 0),
        index);
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), kFromThePool));
  std::vector<Design> designs;
  if (before) designs.push_back(now.fitted(*before));
  for (const auto& [value, index] : ranked) add_designs(designs, {options_.designs[index]});
  if (!moment.has_drifted || moment.before == nullptr) return designs;

  double periods_left = 0;
  for (int later = std::min(plan.periods() - moment.period, PlanTuning::kRollingPeriods); later > 0;
       --later)
    periods_left = 1 + plan.discount() * periods_left;
  const auto spread =
      with_spread_prices(model, *moment.before, plan.states()[moment.state].prices, periods_left);
  if (const auto layout =
          propose_layout(*spread, plan.settings().colony, seed_for(plan, moment), deadline))
    add_designs(designs, {design_of(*layout, space_.sites)});
  return designs;
}

/// By state, for those that the rolling horizon can meet.
std::vector<double> Follower::undrifted_costs(const Design& design, int period) const {
  std::set<int> states;
  for (int later = period;
       later < std::min(space_.plan.periods(), period + PlanTuning::kRollingPeriods); ++later) {
    for (const Stage& stage : guide_.periods[later]) states.insert(stage.state);
  }
  std::vector<double> costs(space_.states.size(), kInfinity);
  for (const int state : states) {
    if (const Costing* known = book_.find(design, state)) {
      costs[state] = known->best.cost;
    } else if (book_.admits(design, state)) {
      std::unique_lock lock(mutex_);
      if (!quick_costs_.contains({design, state})) {
        lock.unlock();
        const double cost = space_.states[state]
                                .cost(design, 0, {}, space_.plan.settings().colony.seed, {})
                                .best.cost;
        lock.lock();
        quick_costs_[{design, state}] = cost;
      }
      costs[state] = quick_costs_[{design, state}];
    }
  }
  return costs;
}

Decision Follower::replan(const Moment& moment, const Deadline& deadline) const {
  constexpr int kLastEffort = 2;
  const Plan& plan = space_.plan;
  const std::uint64_t seed = seed_for(plan, moment);
  const std::shared_ptr<const io::Model> model =
      moment.has_drifted ? plan.model(moment.path, moment.period) : space_.models[moment.state];
  const auto drifted =
      moment.has_drifted ? std::optional(situation_of(model, space_.sites)) : std::nullopt;
  const Situation& now = drifted ? *drifted : space_.states[moment.state];
  const auto priced =
      plan.reassign_price() > 0 && moment.before != nullptr
          ? std::optional(situation_of(model->variations()->with_switching(
                                           {*moment.before, {.reassign = plan.reassign_price()}}),
                                       space_.sites))
          : std::nullopt;
  const Situation& today = priced ? *priced : now;
  const Solution kept =
      moment.before != nullptr ? model->variations()->draft(*moment.before) : Solution();

  Options options{candidates(moment, *model, now, deadline.portion(0.5))};
  std::vector<Costing> costings;
  for (const Design& design : options.designs)
    costings.push_back(today.cost(design, 0, kept, seed, {}));
  add_designs(options.designs, used_);
  // Designs that were not costed today move like the one that moved most.
  double most_shift = -kInfinity;
  for (std::size_t index = 0; index < options.designs.size(); ++index) {
    std::vector<double>& costs =
        options.costs.emplace_back(undrifted_costs(options.designs[index], moment.period));
    double shift = most_shift > -kInfinity ? most_shift : 0;
    if (drifted && index < costings.size() && costings[index].best.cost < kInfinity) {
      const double cost =
          priced
              ? std::min(
                    now.cost(options.designs[index], 0, costings[index].best, seed, {}).best.cost,
                    costings[index].best.cost)
              : costings[index].best.cost;
      if (costs[moment.state] < kInfinity)
        most_shift = std::max(most_shift, shift = cost - costs[moment.state]);
      if (costs[moment.state] == kInfinity) costs[moment.state] = cost - shift;
    }
    for (double& cost : costs) cost += shift;
  }

  const Horizon::Policy policy =
      guide_.induce(options, moment.period,
                    std::min(plan.periods(), moment.period + PlanTuning::kRollingPeriods));
  const std::vector<double>& futures =
      policy.futures[moment.period][guide_.stage_of(moment.period, moment.state)];
  std::pair best(kInfinity, -1);
  for (int index = 0; index < std::ssize(costings); ++index) {
    const double change = moment.before == nullptr ? 0
                                                   : space_.horizon.prices[moment.state].of_change(
                                                         design_of(*moment.before, space_.sites),
                                                         options.designs[index]);
    if (const double value = change + costings[index].best.cost + futures[index];
        value < best.first)
      best = {value, index};
  }
  if (best.second < 0) return decide_myopically(space_, moment, deadline);
  Costing chosen = costings[best.second];
  if (!chosen.is_proved() && !deadline.expired())
    chosen = today.cost(options.designs[best.second], kLastEffort, chosen.best, seed, deadline);
  return decision_from(*model, chosen.best);
}

std::vector<io::PolicyLine> Follower::policy_lines() const {
  const Design none(space_.sites.names().size());
  const auto only_in = [&](Design design, const Design& other) {
    std::ranges::transform(design, other, design.begin(), std::greater());
    return names_in(design, space_.sites);
  };
  std::vector<io::PolicyLine> lines;
  for (const auto& [period, state, from, to, probability] : guide_.rules(options_, policy_)) {
    const Design before = from >= 0 ? options_.designs[from] : guide_.initial.value_or(none);
    lines.push_back({period, space_.plan.states()[state].name, names_in(before, space_.sites),
                     only_in(options_.designs[to], before), only_in(before, options_.designs[to]),
                     probability});
  }
  return lines;
}

}  // namespace atta::planning
