#include <gmock/gmock.h>

#include "colonies/transport/model/generator.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

TEST(TransportDevice, TheHostAndADeviceMakeTheSearchOfAWiderHost) {
  auto limited = transport::generate(3, 0, 5, false, 2);
  for (const auto& lane : limited.lanes)
    limited.lane_capacities.push_back(0.6 * limited.places[lane.to].amount);
  for (const auto& instance : {limited, transport::generate(2, 2, 3, false, 1)}) {
    const transport::TransportProblem problem(instance);
    const auto host = search(problem, {.ants = 4}, 2);
    const auto both = search(problem, {.ants = 1, .scouts = 3, .backend = Backend::kCuda}, 2);
    EXPECT_EQ(both->save(), host->save());
    both->load(host->save());
    EXPECT_EQ(both->step({}).ants, host->step({}).ants);
    EXPECT_EQ(both->save(), host->save());
  }
}

TEST(TransportDevice, ChainsOnDifferentSitesGiveFeasiblePlansAndResumeOnTheHost) {
  const transport::TransportProblem problem(transport::generate(2, 4, 5, true, 3));
  const auto colony = search(problem, {.scouts = 2, .backend = Backend::kCuda}, 3);
  const Evaluation checked = problem.evaluate(colony->elite().solutions().at(0));
  EXPECT_THAT(checked.violations, testing::IsEmpty());
  const auto narrower = problem.make_colony({}, {});
  narrower->load(colony->save());
  EXPECT_LE(narrower->step({}).best_cost, 2 * checked.cost);
  EXPECT_LE(narrower->elite().best_cost(), checked.cost);
}

}  // namespace
}  // namespace atta::test
