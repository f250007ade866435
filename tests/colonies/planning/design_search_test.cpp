#include <gmock/gmock.h>

#include <numeric>

#include "colonies/planning/design_search.hpp"
#include "colonies/planning/joint_relaxation.hpp"
#include "colonies/planning/risk.hpp"
#include "colonies/sites/siting.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

constexpr int kSiteCount = 4;

/// The same sites, under other demands and lane costs for each scenario.
sites::Instance scenario_of(std::uint64_t seed, std::uint64_t scenario) {
  Random shared({seed});
  Random own({seed, 1, static_cast<std::uint32_t>(scenario)});
  std::vector<sites::Site> places(kSiteCount);
  for (sites::Site& site : places) site = {10.0 + shared.below(60), 20.0 + shared.below(20)};
  std::vector<double> demands(5);
  for (double& demand : demands) demand = 1 + own.below(12);
  sites::Instance instance = depots(places, std::vector<double>(kSiteCount), demands);
  for (double& lane : instance.matrix) lane = own.below(40);
  return instance;
}

/// By listing all sets of sites, and all plans with each.
double least_risk(const std::vector<sites::SiteProblem>& scenarios, bool takes_worst) {
  double least = kInfinity;
  for (int set = 1; set < 1 << kSiteCount; ++set) {
    std::vector<double> costs;
    for (const sites::SiteProblem& scenario : scenarios) {
      sites::Instance fixed = scenario.instance();
      for (int site = 0; site < kSiteCount; ++site)
        fixed.sites[site].status = (set >> site & 1) != 0 ? Status::kOpen : Status::kClosed;
      const std::vector<double> plans = enumerate_plans(fixed);
      costs.push_back(plans.empty() ? kInfinity : plans.front());
    }
    least = std::min(
        least, takes_worst ? std::ranges::max(costs) : std::reduce(costs.begin(), costs.end()) / 3);
  }
  return least;
}

TEST(DesignSearch, FindsTheDesignOfLeastMeanOrWorstCost) {
  const std::atomic<bool> no_signal = false;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    std::vector<sites::SiteProblem> scenarios;
    for (std::uint64_t index = 0; index < 3; ++index)
      scenarios.emplace_back(scenario_of(seed, index));
    std::vector<planning::Situation> situations;
    for (const sites::SiteProblem& scenario : scenarios)
      situations.emplace_back(make_siting(scenario), std::vector{0, 1, 2, 3}, kSiteCount);
    const bool takes_worst = seed % 2 == 1;
    const planning::Risk risk(std::vector(3, 1.0 / 3), takes_worst ? 0 : 1);
    planning::DesignSearch search(
        {situations,
         risk,
         std::make_unique<planning::JointRelaxation>(situations, risk.probabilities(), kSiteCount),
         [](auto&&... /*any*/) { return std::nullopt; },
         {},
         {.iterations = 20}});
    planning::Team team(nullptr, 1 + static_cast<int>(seed % 3), {}, no_signal);
    while (!search.is_finished()) search.step(team);
    const double expected = least_risk(scenarios, takes_worst);
    EXPECT_NEAR(search.best(), expected, 1e-9) << seed;
    EXPECT_LE(search.bound(), expected + 1e-9) << seed;
  }
}

}  // namespace

}  // namespace atta::test
