#include "src/studies/regret.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/core/parallel.hpp"

namespace atta {
namespace {

using SiteNames = std::vector<std::string>;

struct BestRun {
  std::int64_t run = -1;
  std::int64_t case_index = 0;
  double cost = kInfinity;
  SiteNames design;
  std::vector<Finding> findings;  ///< under each scenario
};

std::string status_of(const Finding& finding) {
  return finding.cost < kInfinity ? "feasible" : finding.is_infeasible ? "infeasible" : "unknown";
}

/// The worst under any scenario.
std::string worst_status(const BestRun& run) {
  return status_of(std::ranges::max(
      run.findings, {}, [](const Finding& own) { return std::pair(own.cost, own.is_infeasible); }));
}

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
  std::map<SiteNames, Finding> costs;
  for (const BestRun& run : runs)
    costs[run.design].cost = run.design == scenario.design ? scenario.cost : kInfinity;
  const auto variations =
      study.model_of(study.case_at(static_cast<int>(scenario.case_index))).variations();
  parallel_for(threads, static_cast<int>(costs.size()), [&](int task, int /*thread*/) {
    auto& [design, known] = *std::next(costs.begin(), task);
    if (deadline.expired()) return;
    if (const Finding found = variations->design_cost(design, deadline); found.cost <= known.cost)
      known = found;
  });
  double least = kInfinity;
  for (BestRun& run : runs)
    least = std::min(least, run.findings.emplace_back(costs[run.design]).cost);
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
    std::ranges::transform(run.findings, least, regrets.begin(), std::minus(), &Finding::cost);
    worst_and_mean.emplace_back(
        *std::max_element(regrets.begin(), regrets.end()),
        std::accumulate(regrets.begin(), regrets.end(), 0.0) / static_cast<double>(runs.size()));
    results.add("regret", {{"run", run.run}},
                io::DataTable()
                    .add("cost", run.findings, &Finding::cost)
                    .add("regret", regrets, std::identity())
                    .add("under_case", runs, &BestRun::case_index)
                    .add("status", run.findings, status_of));
  }
  const auto safest = std::min_element(worst_and_mean.begin(), worst_and_mean.end());
  results.add("designs",
              io::DataTable()
                  .add("run", runs, &BestRun::run)
                  .add("case", runs, &BestRun::case_index)
                  .add("worst_regret", worst_and_mean, [](const auto& own) { return own.first; })
                  .add("mean_regret", worst_and_mean, [](const auto& own) { return own.second; })
                  .add("safest", worst_and_mean,
                       [&](const auto& own) { return &own == &*safest && own.first < kInfinity; })
                  .add("status", runs, worst_status));
}

}  // namespace atta
