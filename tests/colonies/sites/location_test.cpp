#include <gmock/gmock.h>

#include "colonies/location/generator.hpp"
#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

/// The lanes of a site all cost the same.
sites::Instance depots(const std::vector<sites::Site>& sites, const std::vector<double>& lanes,
                       const std::vector<double>& demands) {
  sites::Instance instance{numbered_names(std::ssize(sites), "S"), sites,
                           numbered_names(std::ssize(demands), "C")};
  for (const double demand : demands) instance.customers.push_back({demand});
  for (const double lane : lanes)
    instance.matrix.insert(instance.matrix.end(), demands.size(), lane);
  return instance;
}

std::unique_ptr<Colony> locate(const sites::Instance& instance, const char* algorithm = "colony") {
  return search(sites::SiteProblem(instance), with_algorithm(algorithm), 5);
}

TEST(Location, CapacityMayEqualDemandExactly) {
  EXPECT_EQ(locate(depots({{7, 0.3}}, {1}, {0.1, 0.2}))->elite().best_cost(), 9);
  EXPECT_EQ(locate(depots({{5, 10}, {5, 10}}, {1, 2}, {3, 3, 4, 5, 5}))->elite().best_cost(), 17);
}

TEST(Location, ACustomerWithoutDemandStillNeedsASiteWhichNeedsNoCapacity) {
  EXPECT_EQ(locate(depots({{7, 0}, {50, 9}}, {1, 1}, {0, 0}))->elite().best_cost(), 9);
}

TEST(Location, ForcedSitesArePaidForOrLeftOut) {
  using enum sites::Status;
  EXPECT_EQ(locate(depots({{1, 9, kClosed}, {20, 0, kOpen}, {5, 9}}, {0, 0, 1}, {2}))
                ->elite()
                .best_cost(),
            26);
}

TEST(Location, SaysWhyNothingIsFeasible) {
  const auto reason = [](const sites::Instance& instance) {
    return locate(instance)->bound().infeasibility;
  };
  EXPECT_THAT(reason(depots({{1, 5}, {1, 6}}, {1, 1}, {1, 7})), Mentions("'C2'", "fits no site"));
  EXPECT_THAT(reason(depots({{1, 5}, {1, 6}}, {1, 1}, {5, 5, 4})),
              Mentions("exceeds the capacity of 11 by 3"));
  EXPECT_THAT(reason(depots({{1, 5}}, {kInfinity}, {1})), Mentions("'C1' has no lane"));
  EXPECT_THAT(reason(depots({{1, 5}, {1, 5}}, {1, 1}, {3, 3, 3})), Mentions("cannot be divided"));
}

TEST(Location, EachGreedyRuleFillsItsOwnFirstChoice) {
  // Fixed plus transport cost over capacity: 1.04, 2.1 and 0.5.
  const auto instance = depots({{100, 100}, {1, 10}, {23, 50}}, {2, 10, 1}, {4, 4});
  EXPECT_EQ(locate(instance, "greedy-capacity")->elite().best_cost(), 104);
  EXPECT_EQ(locate(instance, "greedy-fixed")->elite().best_cost(), 21);
  EXPECT_EQ(locate(instance, "greedy-ratio")->elite().best_cost(), 25);
}

// Trails start as 1/20 and 1/40, so at 1 and 0.5. The first site takes the customer, and gets
// 0.9 × 1 + 0.05. If it has no room it gets 0.9 × 1 + 0.01, and the second 0.9 × 0.5 + 0.05.
TEST(Kumweang, UpdatesTrailsAsInStep6) {
  const auto ratio = [](const sites::Instance& instance) {
    const auto shares =
        search(sites::SiteProblem(instance), {.algorithm = "kumweang", .ants = 1, .q0 = 1}, 1)
            ->trail_shares()
            .shares;
    return shares[shares.size() - 2] / shares.back();
  };
  EXPECT_NEAR(ratio(depots({{15, 9}, {35, 8}}, {5, 5}, {6})), 0.95 / 0.5, 1e-5);
  EXPECT_NEAR(ratio(depots({{15, 9}, {35, 8}}, {5, 5}, {6, 6})), 0.91 / 0.5, 1e-5);
}

TEST(Location, ThePapersThirtySmallInstancesAreAllSolvedToOptimality) {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const auto instance = location::generate(location::Recipe::kTable3, 3, 5, seed);
    EXPECT_EQ(locate(instance)->elite().best_cost(), enumerate_plans(instance.network()).front());
  }
}

TEST(Location, CheckNamesEveryBrokenConstraint) {
  const sites::SiteProblem problem(
      depots({{1, 5}, {1, 9, sites::Status::kClosed}}, {1, kInfinity}, {3, 3, 1, 1}));
  EXPECT_THAT(problem.evaluate({0, {0, 0, 1, 2}}).violations,
              testing::UnorderedElementsAre(
                  Mentions("'S1' has a load of 6"), Mentions("'S2' must stay closed"),
                  Mentions("'S2' to 'C3' is forbidden"), Mentions("'C4' is not served")));
}

}  // namespace
}  // namespace atta::test
