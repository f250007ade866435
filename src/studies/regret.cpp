#include "src/studies/regret.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/core/parallel.hpp"

namespace atta {
namespace {

using Design = std::vector<std::string>;

struct BestRun {
  std::int64_t run = -1;
  std::int64_t case_index = 0;
  double cost = kInfinity;
  Design design;
  std::vector<double> costs;  ///< under each scenario
};

/// Of each scenario that has a solution.
std::vector<BestRun> best_runs(const Study& study, const io::StudyResults& results) {
  std::map<int, BestRun> by_scenario;
  results.tables.at("runs").for_each_block([&](const io::DataTable& runs) {
    for (std::size_t row = 0; row < runs.rows(); ++row) {
      const BestRun run{runs.values<std::int64_t>("run")[row],
                        runs.values<std::int64_t>("case")[row], runs.values<double>("cost")[row]};
      BestRun& best = by_scenario[study.scenario_of(static_cast<int>(run.case_index))];
      if (run.cost < best.cost) best = run;
    }
  });
  const io::DataTable members = results.tables.at("design_members").whole();
  std::vector<BestRun> found;
  for (auto& [scenario, best] : by_scenario) {
    if (best.run < 0) continue;
    const auto& owners = members.values<std::int64_t>("run");
    const auto [first, last] = std::equal_range(owners.begin(), owners.end(), best.run);
    const auto names = members.values<std::string>("name").begin();
    best.design.assign(names + (first - owners.begin()), names + (last - owners.begin()));
    found.push_back(std::move(best));
  }
  return found;
}

/// Returns the least cost known for the scenario.
double cost_designs_under(const BestRun& scenario, Study& study, std::vector<BestRun>& runs,
                          int threads, const Deadline& deadline) {
  std::map<Design, double> costs;
  for (const BestRun& run : runs)
    costs[run.design] = run.design == scenario.design ? scenario.cost : kInfinity;
  const auto variations =
      study.model_of(study.case_at(static_cast<int>(scenario.case_index))).variations();
  parallel_for(threads, static_cast<int>(costs.size()), [&](int task, int /*thread*/) {
    auto& [design, cost] = *std::next(costs.begin(), task);
    if (!deadline.expired()) cost = std::min(cost, variations->design_cost(design, deadline));
  });
  double least = kInfinity;
  for (BestRun& run : runs) least = std::min(least, run.costs.emplace_back(costs[run.design]));
  return least;
}

}  // namespace

void add_regret(Study& study, io::StudyResults& results, int threads, const Deadline& deadline) {
  std::vector<BestRun> runs = best_runs(study, results);
  if (runs.size() < 2) return;
  std::vector<double> least;
  for (const BestRun& scenario : runs) {
    least.push_back(cost_designs_under(scenario, study, runs, threads, deadline));
    if (deadline.expired()) return;
  }
  std::vector<std::pair<double, double>> worst_and_mean;
  for (const BestRun& run : runs) {
    std::vector<double> regrets(runs.size());
    std::transform(run.costs.begin(), run.costs.end(), least.begin(), regrets.begin(),
                   std::minus());
    worst_and_mean.emplace_back(
        *std::max_element(regrets.begin(), regrets.end()),
        std::accumulate(regrets.begin(), regrets.end(), 0.0) / static_cast<double>(runs.size()));
    results.add("regret", {{"run", run.run}},
                io::DataTable{"", {{"cost", run.costs}, {"regret", regrets}}}.add(
                    "under_case", runs, &BestRun::case_index));
  }
  const auto safest = std::min_element(worst_and_mean.begin(), worst_and_mean.end());
  results.add("designs",
              io::DataTable()
                  .add("run", runs, &BestRun::run)
                  .add("case", runs, &BestRun::case_index)
                  .add("worst_regret", worst_and_mean, [](const auto& own) { return own.first; })
                  .add("mean_regret", worst_and_mean, [](const auto& own) { return own.second; })
                  .add("safest", worst_and_mean,
                       [&](const auto& own) { return &own == &*safest && own.first < kInfinity; }));
}

}  // namespace atta
