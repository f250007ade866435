#include "src/planning/hedging.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "colonies/planning/joint_relaxation.hpp"
#include "colonies/planning/tuning.hpp"
#include "io/mean_model.hpp"
#include "src/islands/collect.hpp"
#include "src/planning/colony_run.hpp"
#include "src/planning/tuning.hpp"

namespace atta::planning {
namespace {

std::vector<double> probabilities_of(const DesignStudy& study) {
  std::vector<double> probabilities;
  for (int index = 0; index < study.size(); ++index)
    probabilities.push_back(study.scenario(index).probability);
  return probabilities;
}

}  // namespace

// Noise has a mean of 1, so the listed scenarios alone make the average.
std::unique_ptr<io::Model> average_of(const DesignStudy& study, io::Warnings& warnings) {
  std::vector<std::shared_ptr<const io::Model>> models;
  std::vector<std::pair<double, const io::Model*>> weighted;
  for (const DesignStudy::Scenario& own : study.listed())
    weighted.emplace_back(own.probability, models.emplace_back(study.model(own)).get());
  try {
    return io::mean_model(std::move(weighted));
  } catch (const InputError& error) {
    warnings.push_back(
        fmt::format("the scenarios have no average to compare with: {}", error.what()));
    return nullptr;
  }
}

Hedging::Hedging(const Scenarios& scenarios, Batch* batch, std::unique_ptr<io::Model> average)
    : study_(scenarios.study),
      scenarios_(scenarios),
      risk_(probabilities_of(study_), study_.tail()),
      average_(std::move(average)),
      search_(
          {.situations = scenarios.situations,
           .objective = risk_,
           .relaxation =
               std::make_unique<JointRelaxation>(scenarios.situations, risk_.probabilities(),
                                                 static_cast<int>(scenarios.sites.names().size()),
                                                 batch != nullptr ? batch->ascent() : nullptr),
           .propose =
               [this](int scenario, const Design* /*before*/, Random& random,
                      const Deadline& deadline) {
                 const auto layout = propose_layout(
                     *scenarios_.model(scenario), study_.settings().colony, random.key(), deadline);
                 return layout ? std::optional(design_of(*layout, scenarios_.sites)) : std::nullopt;
               },
           .parameters = study_.settings().colony,
           .stop =
               search_rules(study_.settings(), study_.has_default_stop(), DesignTuning::kSearchEnd),
           .held = scenarios.held,
           .batch = batch}) {}

double Hedging::time_at(double share) const {
  return share * study_.settings().stop.seconds.value_or(kInfinity);
}

void Hedging::step(Team& team) {
  if (part_ == kAverage) {
    design_for_the_average(team);
    part_ = kSearch;
  } else if (part_ == kSearch) {
    search_.step(team);
    if (search_.is_finished()) part_ = kComparing;
  } else if (part_ == kComparing) {
    const bool is_late = team.seconds() >= time_at(DesignTuning::kComparingEnd);
    if (cost_the_average_design(team, is_late ? 0 : search_.is_proved() ? 3 : 1)) return;
    part_ = study_.is_sampled() && chosen() ? kFresh : kFinished;
  } else {
    cost_fresh_samples(team);
  }
}

void Hedging::design_for_the_average(Team& team) {
  const auto find = [&](int /*task*/) {
    if (!average_) return Design();
    const StopRules stop{.iterations = study_.settings().stop.iterations,
                         .stall = PlanTuning::kStall};
    const Solution best = solve_alone(average_->problem(), study_.settings().colony, stop, {},
                                      team.deadline_in(time_at(DesignTuning::kShareForAverage)))
                              .best;
    return best.cost < kInfinity ? design_of(average_->variations()->layout(best), scenarios_.sites)
                                 : Design();
  };
  average_design_ = team.spread<Design>(1, find).front();
  if (!average_design_.empty()) search_.seed(average_design_);
}

bool Hedging::cost_the_average_design(Team& team, int most_effort) {
  if (average_design_.empty()) return false;
  search_.seed(average_design_);
  const auto& page = search_.book().page(average_design_);
  const bool fails_somewhere =
      std::ranges::any_of(page, [](const auto& own) { return own.second.bound == kInfinity; });
  std::vector<Request> requests;
  for (int scenario = 0; scenario < study_.size(); ++scenario) {
    const Costing* known = search_.book().find(average_design_, scenario);
    if (known == nullptr) {
      requests.push_back({average_design_, scenario});
    } else if (!fails_somewhere && !known->is_proved() && known->effort < most_effort &&
               requests.size() < DesignSearchTuning::kWave) {
      requests.push_back({average_design_, scenario, known->effort + 1});
    }
  }
  if (requests.empty()) return false;
  search_.book().cost(team, std::move(requests), time_at(DesignTuning::kComparingEnd));
  return true;
}

void Hedging::cost_fresh_samples(Team& team) {
  constexpr int kAtOnce = 100;
  const Design design = *chosen();
  const int done = static_cast<int>(fresh_costs_.size());
  const int wanted = std::max(study_.size(), kAtOnce);
  const auto costs = team.share<double>(std::min(kAtOnce, wanted - done), [&](int index) {
    const Situation sample =
        situation_of(scenarios_.model(study_.size() + done + index), scenarios_.sites);
    const std::uint64_t seed = study_.settings().colony.seed;
    const Costing quick = sample.cost(design, 0, {}, seed, {});
    const bool is_in_doubt = quick.best.cost == kInfinity && !quick.is_proved();
    return is_in_doubt ? sample.cost(design, 2, {}, seed, {}).best.cost : quick.best.cost;
  });
  fresh_costs_.insert(fresh_costs_.end(), costs.begin(), costs.end());
  if (std::ssize(fresh_costs_) == wanted || team.seconds() >= time_at(1)) part_ = kFinished;
}

std::optional<Design> Hedging::chosen() const {
  const Options options = search_.options();
  const Verdict verdict = risk_.judge(options);
  return verdict.uses.empty() ? std::nullopt
                              : std::optional(options.designs[verdict.uses[0].design]);
}

std::string Hedging::describe() const {
  if (part_ == kFresh) return fmt::format("{} fresh samples", fresh_costs_.size());
  return describe_search(search_.rounds(), search_.best(), search_.bound());
}

std::string Hedging::save() const {
  return to_bytes(part_, average_design_, fresh_costs_, search_);
}

void Hedging::load(const std::string& bytes) {
  from_bytes(bytes, part_, average_design_, fresh_costs_, search_);
}

void Hedging::hand_in(const World& world) {
  const Settings& settings = study_.settings();
  const std::optional<Design> design = chosen();
  if (!design || world.from_root(settings.out.empty() && settings.tables.empty() ? 0 : 1) == 0)
    return;
  CostBook::Pages own{{*design, search_.book().page(*design)}};
  std::erase_if(own[*design], [&](const auto& entry) {
    return !Deal{world.rank(), world.size()}.has(entry.first);
  });
  for (auto& [scenario, costing] : own[*design]) costing.cut = {};
  for (std::string& part : gather(world, to_bytes(own))) {
    from_bytes(std::exchange(part, {}), own = {});
    solutions_.merge(own[*design]);
  }
}

void Hedging::add_solutions(io::StudyResults& results) const {
  for (const auto& [scenario, costing] : solutions_) {
    if (costing.best.cost == kInfinity) continue;
    for (const io::DataTable& table : scenarios_.model(scenario)->solution_tables(costing.best))
      results.add("solutions/" + table.name, {{"scenario", std::int64_t{scenario}}}, table);
  }
}

void Hedging::add_scenarios(const Design& design, io::DesignRecord& record) const {
  for (int index = 0; index < study_.size(); ++index) {
    io::ScenarioRecord& own = record.scenarios.emplace_back(
        io::ScenarioRecord{study_.scenario(index).name, risk_.probabilities()[index]});
    const Situation& scenario = scenarios_.situations[index];
    if (const Costing* average = search_.book().find(average_design_, index))
      own.mean_value_cost = io::or_missing(average->best.cost);
    const Costing* known = search_.book().find(design, index);
    if (known != nullptr && known->best.cost < kInfinity) {
      own.cost = known->best.cost;
    } else if (!scenario.obstacle().empty()) {
      own.reason = "no design can serve it: " + scenario.obstacle();
    } else if (!design.empty() && !scenario.admits(design)) {
      own.reason = "these sites are too small for it, or break its rules";
    } else {
      own.reason = known != nullptr && known->is_proved() ? "these sites cannot serve it"
                                                          : "no way to serve it was found";
    }
  }
}

io::DesignRecord Hedging::record() const {
  io::DesignRecord result{study_.problem(), study_.criterion(), study_.tail()};
  result.search = trace_of(search_);
  result.bound = io::or_missing(search_.bound());
  if (search_.bound() == kInfinity) result.status = "infeasible";
  const std::optional<Design> design = chosen();
  add_scenarios(design.value_or(Design()), result);
  if (!average_design_.empty() && part_ > kComparing) {
    result.mean_value_open = names_in(average_design_, scenarios_.sites);
    result.mean_value_cost =
        io::or_missing(risk_.value(search_.book().known({average_design_}).costs[0]));
  }
  if (!design) return result;

  result.open = names_in(*design, scenarios_.sites);
  const std::vector<double> costs = search_.book().known({*design}).costs[0];
  result.objective = io::or_missing(risk_.value(costs));
  result.expected_cost = io::or_missing(Risk(risk_.probabilities(), 1).value(costs));
  if (std::isfinite(result.objective))
    result.status = Bound{result.bound}.proves_optimal(result.objective) ? "optimal" : "feasible";
  if (result.status == "optimal") result.bound = result.objective;
  if (fresh_costs_.empty()) return result;

  std::vector<double> served = fresh_costs_;
  std::erase(served, kInfinity);
  const Risk risk(std::vector(served.size(), 1 / static_cast<double>(served.size())),
                  study_.tail());
  result.fresh = {
      static_cast<int>(fresh_costs_.size()), static_cast<int>(fresh_costs_.size() - served.size()),
      io::Estimate::of(served, false), served.empty() ? io::kMissing : risk.value(served)};
  return result;
}

}  // namespace atta::planning
