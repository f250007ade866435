#include <gmock/gmock.h>

#include "colonies/core/parallel.hpp"
#include "colonies/lp/solver.hpp"
#include "colonies/sites/model/formulation.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

using lp::Answer;
using lp::Relation;

// Of 10 units, 6 come at 2 and 4 at 5. A unit more costs 5, and a unit more of the cheap ones
// saves 3.
TEST(Highs, GivesTheValuesAndPricesOfALinearModel) {
  lp::LinearModel model;
  const lp::Variable cheap = model.add_continuous("cheap", 2);
  const lp::Variable dear = model.add_continuous("dear", 5);
  model.require("demand", {{1, cheap}, {1, dear}}, Relation::kEqual, 10);
  model.require("supply", {{1, cheap}}, Relation::kAtMost, 6);
  const Answer answer = lp::Solver(model).run();
  EXPECT_EQ(answer.status, Answer::Status::kOptimal);
  EXPECT_EQ(answer.cost, 32);
  EXPECT_THAT(answer.values, testing::ElementsAre(6, 4));
  EXPECT_THAT(answer.prices, testing::ElementsAre(5, -3));
}

TEST(Highs, JudgesAModelWithoutVariablesByItsRows) {
  lp::LinearModel model;
  model.require("met", {}, Relation::kAtMost, 1);
  EXPECT_EQ(lp::Solver(model).run().cost, 0);
  model.require("unmet", {}, Relation::kEqual, 1);
  EXPECT_EQ(lp::Solver(model).run().status, Answer::Status::kInfeasible);
}

TEST(Highs, SolvesLocationsAsEnumerationDoesOnSeveralThreadsAtOnce) {
  parallel_for(4, 100, [](int seed, int /*thread*/) {
    const sites::SiteProblem problem = small_sites(false, seed);
    const std::vector<double> costs = enumerate_plans(problem.instance());
    const lp::LinearModel model = formulate(problem.instance(), problem.instance().network());
    const Answer answer = lp::Solver(model).run();
    ASSERT_EQ(answer.status, costs.empty() ? Answer::Status::kInfeasible : Answer::Status::kOptimal)
        << seed;
    if (costs.empty()) return;
    EXPECT_NEAR(answer.cost, costs.front(), 1e-5) << seed;
    EXPECT_LE(lp::Solver(model, lp::Solver::kRelaxed).run().cost, costs.front() + 1e-5) << seed;
  });
}

TEST(Highs, StopsAtASignal) {
  const sites::Instance instance =
      sites::SiteProblem(location::generate(location::Recipe::kPlane, 30, 200, 1)).instance();
  const std::atomic<bool> signalled = true;
  const Answer answer = lp::Solver(formulate(instance, instance.network()))
                            .run({.deadline = {{}, kInfinity, &signalled}});
  EXPECT_NE(answer.status, Answer::Status::kOptimal);
  EXPECT_NE(answer.status, Answer::Status::kInfeasible);
}

}  // namespace

}  // namespace atta::test
