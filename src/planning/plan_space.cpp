#include "src/planning/plan_space.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "colonies/core/error.hpp"
#include "colonies/planning/decomposition.hpp"
#include "src/planning/tuning.hpp"

namespace atta::planning {
namespace {

constexpr double kMostStages = 200'000;

std::vector<std::vector<Stage>> stages_of(const Plan& plan) {
  std::vector<std::vector<Stage>> periods{{{plan.first_state(), 1}}};
  while (std::ssize(periods) < plan.periods()) {
    std::vector<Stage> next;
    std::map<int, int> places;
    for (Stage& stage : periods.back()) {
      for (const auto& [state, chance] :
           plan.successors(static_cast<int>(periods.size()) - 1, stage.state)) {
        const auto [entry, is_new] = places.try_emplace(state, next.size());
        if (is_new) next.push_back({state});
        next[entry->second].probability += stage.probability * chance;
        stage.next.emplace_back(entry->second, chance);
      }
    }
    periods.push_back(std::move(next));
  }
  return periods;
}

double bound_of(Team& team, const std::vector<Situation>& states, const Horizon& horizon,
                double end) {
  Decomposition decomposition(states, horizon);
  for (int batch = 0; batch < PlanTuning::kBoundBatches; ++batch) {
    decomposition.ascend(team, kInfinity, end);
    if (decomposition.has_converged() || team.seconds() >= end) break;
  }
  return decomposition.state.bound;
}

/// Without switching costs the periods are apart, so proving each proves the whole. Returns the
/// expected cost in that case.
std::optional<double> proved_cost(const Plan& plan, const io::PlanRecord& record) {
  std::map<std::string, double> costs;
  for (const io::PathRecord& path : record.paths) {
    for (const io::PeriodRecord& period : path.periods) {
      if (period.status != "optimal" || plan.has_switching_costs()) return std::nullopt;
      costs[period.state] = period.cost;
    }
  }
  if (plan.drifts() || record.certain) return record.expected_cost().mean;
  if (!is_within_limits(plan)) return std::nullopt;
  double sum = 0;
  double weight = 1;
  for (const std::vector<Stage>& period : stages_of(plan)) {
    for (const Stage& stage : period) {
      if (!costs.contains(plan.states()[stage.state].name)) return std::nullopt;
      sum += weight * stage.probability * costs[plan.states()[stage.state].name];
    }
    weight *= plan.discount();
  }
  return sum;
}

}  // namespace

bool is_within_limits(const Plan& plan) {
  const bool is_known = plan.is_certain() && !plan.drifts();
  return is_known ||
         static_cast<double>(plan.periods()) * static_cast<double>(plan.states().size()) <=
             kMostStages;
}

PlanSpace::PlanSpace(const Plan& own) : plan(own), sites(own.site_names(), "") {
  if (!is_within_limits(plan)) {
    throw InputError(fmt::format(
        "to look ahead, periods × states may be {:g}; or set look_ahead = false", kMostStages));
  }
  horizon.periods = stages_of(plan);
  horizon.discount = plan.discount();
  if (plan.initial()) horizon.initial = design_of(*plan.initial(), sites);
  for (int state = 0; state < std::ssize(plan.states()); ++state) {
    states.push_back(situation_of(models.emplace_back(plan.model_of_state(state)), sites));
    SitePrices& prices = horizon.prices.emplace_back();
    for (const std::string& site : sites.names()) {
      prices.open.push_back(plan.states()[state].prices.to_open(site));
      prices.close.push_back(plan.states()[state].prices.to_close(site));
    }
  }
}

double PlanSpace::bound(Team& team, double end) const {
  constexpr double kMostPeriods = 1e5;
  constexpr double kMostLanesOfAPath = 2e7;
  if (!plan.drifts()) return bound_of(team, states, horizon, end);
  const double periods = plan.periods();
  if (periods * plan.paths() > kMostPeriods ||
      periods * static_cast<double>(states[0].siting().lanes()) > kMostLanesOfAPath)
    return io::kMissing;

  const double seconds =
      (end - team.seconds()) / std::ceil(static_cast<double>(plan.paths()) / team.workers());
  const std::vector<double> bounds = team.spread<double>(plan.paths(), [&](int path) {
    Team alone = team.alone();
    const double start = alone.seconds();
    std::vector<Situation> situations;
    Horizon known;
    known.discount = horizon.discount;
    known.initial = horizon.initial;
    for (const int state : plan.path(path)) {
      const int period = static_cast<int>(situations.size());
      situations.push_back(situation_of(plan.model(path, period), sites));
      known.prices.push_back(horizon.prices[state]);
      if (period > 0) known.periods.back()[0].next = {{0, 1}};
      known.periods.push_back({{period, 1}});
    }
    return bound_of(alone, situations, known, start + seconds);
  });
  return std::accumulate(bounds.begin(), bounds.end(), 0.0) / plan.paths();
}

std::string plain_status(const io::PlanRecord& record) {
  if (std::isfinite(record.expected_cost().mean)) {
    const auto has_ended = [&](const io::PathRecord& path) {
      return std::ssize(path.periods) == record.periods;
    };
    return std::ranges::all_of(record.paths, has_ended) ? "feasible" : "unknown";
  }
  for (const io::PathRecord& path : record.paths) {
    if (std::ranges::count(path.periods, "infeasible", &io::PeriodRecord::status) > 0)
      return "infeasible";
  }
  return "unknown";
}

void add_myopic_outlook(const World& world, Team& team, const Plan& plan, io::PlanRecord& record) {
  io::Outlook& outlook = record.outlook;
  if (world.is_root()) {
    outlook.status = plain_status(record);
    outlook.myopic_cost = record.expected_cost().mean;
    if (const auto cost = outlook.status == "feasible" ? proved_cost(plan, record) : std::nullopt) {
      outlook.status = "optimal";
      if (!plan.has_front()) outlook.bound = outlook.policy_cost = *cost;
    }
  }
  const bool is_wanted = plan.has_sites() && plan.look_ahead() && is_within_limits(plan);
  if (world.from_root(is_wanted && outlook.status == "feasible" ? 1 : 0) == 0) return;
  team.spread<int>(0, {});  // sets the clock
  outlook.bound = io::or_missing(PlanSpace(plan).bound(
      team, team.seconds() + plan.settings().stop.seconds.value_or(kInfinity)));
  if ((record.certain || plan.drifts()) && Bound{outlook.bound}.proves_optimal(outlook.myopic_cost))
    outlook.status = "optimal";
}

}  // namespace atta::planning
