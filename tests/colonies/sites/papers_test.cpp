#include <gmock/gmock.h>

#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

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
            .levels;
    return shares[shares.size() - 2] / shares.back();
  };
  EXPECT_NEAR(ratio(depots({{15, 9}, {35, 8}}, {5, 5}, {6})), 0.95 / 0.5, 1e-5);
  EXPECT_NEAR(ratio(depots({{15, 9}, {35, 8}}, {5, 5}, {6, 6})), 0.91 / 0.5, 1e-5);
}

}  // namespace
}  // namespace atta::test
