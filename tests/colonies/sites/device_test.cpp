#include <gmock/gmock.h>

#include "colonies/sites/batch/assignment_batch.hpp"
#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "colonies/sites/wide/region_search.hpp"
#include "tests/support/location_batches.hpp"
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

TEST(SiteDevice, EstimatesDesignsAsTheHostDoes) {
  const LocationBatch all(5, {35, 12});
  const auto on_host = all.make(false)->cost(all.jobs, Siting::kEstimate, 1, {});
  const auto on_device = all.make(true)->cost(all.jobs, Siting::kEstimate, 1, {});
  for (std::size_t job = 0; job < all.jobs.size(); ++job)
    EXPECT_NEAR(on_device[job].bound, on_host[job].bound, 1e-3 * on_host[job].bound) << job;
}

TEST(SiteDevice, DraftsTheBestPlanOfASmallDesign) {
  const LocationBatch all(4, {7});
  sites::Instance fixed = all.problems[0].instance();
  for (sites::Site& site : fixed.sites) site.status = Status::kOpen;
  const sites::Network& network = all.problems[0].network();
  const auto cost_of = [&](const OpenFlags& /*open*/, const sites::Draft& draft,
                           auto&&... /*any*/) {
    return Costing{{fixed.network().cost(draft.places)}};
  };
  const auto batch = sites::make_assignment_batch({{&network, cost_of}}, true, 1);
  EXPECT_NEAR(batch->cost(std::span(all.jobs).first(1), 0, 1, {}).front().best.cost,
              enumerate_plans(fixed).front(), 1e-7);
}

TEST(SiteDevice, BatchesPassTheirOwnCheck) { EXPECT_TRUE(sites::check_assignment_batch()); }

}  // namespace
}  // namespace atta::test
