#include <gmock/gmock.h>

#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "colonies/sites/wide/region_search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

/// The cost of a random plan after so many waves, all of whose changes must hold as predicted.
std::optional<double> cost_after_waves(const sites::Instance& instance, int waves) {
  const auto network = std::make_shared<sites::Network>(instance.network());
  Random random({1});
  const auto start = sites::ShiftPlan::at_random(*network, random);
  if (!start || network->cost(start->plan().choices) == kInfinity) return {};
  const auto preprocessing = sites::Preprocessing::of(network, 1, {});
  const Parameters parameters{.local_search = true, .threads = 2};
  sites::RegionSearch search(preprocessing, parameters);
  const bool is_estimated = instance.service && instance.stock_model == sites::StockModel::kReal;
  std::vector<double> weights;
  for (const auto& site : network->sites) weights.push_back(site.status == Status::kClosed ? 0 : 1);
  std::vector<sites::Assignment> plans{start->plan().choices};
  for (std::uint64_t wave = 0; wave < static_cast<std::uint64_t>(waves); ++wave) {
    for (const auto& change : search.run_on_host(plans, weights, 24, {wave}, {})) {
      const double before = network->cost(plans[0]);
      for (std::size_t entry = 0; entry < change.sites.size(); ++entry)
        plans[0][change.customers[entry]] = change.sites[entry];
      EXPECT_NEAR(network->cost(plans[0]), before - change.saving,
                  (is_estimated ? 0.1 : 1e-4) * before);
    }
  }
  return network->cost(plans[0]);
}

TEST(Regions, AntsAloneFindWhatEnumerationDoesAlmostAlways) {
  int tried = 0;
  int optimal = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const sites::SiteProblem problem(awkward_sites(4, 6, seed % 2 == 0, seed));
    const auto cost = cost_after_waves(problem.instance(), 4);
    if (!cost) continue;
    ++tried;
    optimal += *cost < enumerate_plans(problem.instance()).front() + 1e-7 ? 1 : 0;
  }
  EXPECT_GT(tried, 30);
  EXPECT_GE(optimal, 0.9 * tried);
}

TEST(Regions, AntsAloneComeCloseToTheBound) {
  for (const auto& instance : {location::generate(location::Recipe::kPlane, 60, 150, 1),
                               inventory::generate({}, 40, 60, 1)}) {
    const auto colony = sites::SiteProblem(instance).make_colony({}, {});
    EXPECT_LE(cost_after_waves(instance, 20).value(), 1.1 * colony->bound().value);
  }
}

TEST(Regions, SitesWithMoreCustomersThanARegionHoldsStillTradeSome) {
  const auto instance = location::generate(location::Recipe::kPlane, 10, 3000, 1);
  EXPECT_LT(cost_after_waves(instance, 2).value(), cost_after_waves(instance, 0).value());
}

}  // namespace
}  // namespace atta::test
