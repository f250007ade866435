#include <gmock/gmock.h>

#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "colonies/sites/wide/region_search.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

TEST(SiteDevice, BothBackEndsReworkRegionsAlike) {
  for (const auto& instance : {location::generate(location::Recipe::kPlane, 70, 33, 1),
                               location::generate(location::Recipe::kTable1, 5, 20, 1),
                               inventory::generate({}, 40, 31, 1)}) {
    const auto preprocessing =
        sites::Preprocessing::of(std::make_shared<sites::Network>(instance.network()), 1, {});
    const Parameters parameters{.population = 1, .scouts = 5, .local_search = true};
    sites::RegionSearch search(preprocessing, parameters);
    Random random({1});
    std::vector<sites::Assignment> plans;
    while (plans.size() < 2)
      plans.push_back(
          sites::ShiftPlan::at_random(*preprocessing.network, random).value().plan().choices);
    const std::vector<double> weights(instance.sites.size(), 1);
    search.send(plans, weights, {7});
    const auto expected = search.run_on_host(plans, weights, 5, {7}, {});
    EXPECT_TRUE(search.collect({}) == expected);
    EXPECT_EQ(expected.size(), 2);
  }
}

TEST(SiteDevice, TheDefaultFindsTheOptimumOfAwkwardInstances) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const sites::SiteProblem problem(awkward_sites(4, 6, seed % 2 == 0, seed));
    const auto costs = enumerate_plans(problem.instance());
    if (costs.empty()) continue;
    const auto colony = search(problem, {.scouts = 2, .backend = Backend::kCuda}, 8);
    EXPECT_NEAR(colony->elite().best_cost(), costs.front(), 1e-7) << seed;
  }
}

}  // namespace
}  // namespace atta::test
