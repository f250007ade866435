#include <gmock/gmock.h>

#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/moves/ejection_chains.hpp"
#include "colonies/trails/vector_kernels.hpp"
#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

TEST(Location, ThePapersThirtySmallInstancesAreAllSolvedToOptimality) {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const auto instance = location::generate(location::Recipe::kTable3, 3, 5, seed);
    EXPECT_EQ(locate(instance)->elite().best_cost(), enumerate_plans(instance).front());
  }
}

using sites::SiteProblem;

class SmallSites : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(LocationAndInventory, SmallSites, testing::Bool());

// A colony's first iteration branches on nothing, so a chain of new colonies has only its ants.
// They prove nothing and may miss, but should seldom do so.
TEST_P(SmallSites, TheAntsAloneSolveNineInTenAndCostTheirPlansAsThePapersDo) {
  int feasible = 0;
  int solved = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const SiteProblem small = small_sites(GetParam(), seed);
    const auto costs = enumerate_plans(small.instance());
    if (costs.empty()) continue;
    ++feasible;
    Solution best;
    for (std::uint64_t round = 0; round < 20 && best.cost > costs.front() + 1e-7; ++round) {
      const auto colony = small.make_colony({.seed = round}, {});
      if (best.cost < kInfinity) colony->offer(best);
      if (colony->step({}).best_cost < kInfinity) best = colony->elite().solutions().front();
    }
    if (best.cost == kInfinity) continue;
    EXPECT_NEAR(cost_by_the_papers(small.instance(), best.choices), best.cost, 1e-7) << seed;
    solved += best.cost <= costs.front() + 1e-7 ? 1 : 0;
  }
  EXPECT_GT(feasible, 200);
  EXPECT_GE(solved, 0.9 * feasible);
}

TEST_P(SmallSites, KeepGivesTheKBestPlans) {
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const SiteProblem small = small_sites(GetParam(), seed);
    auto expected = enumerate_plans(small.instance());
    expected.resize(std::min<std::size_t>(expected.size(), 5));
    const auto colony = small.make_colony({.keep = 5}, {});
    while (!colony->bound().infeasible() && !colony->step({}).exhausted) {
    }
    std::vector<double> costs;
    for (const Solution& solution : colony->elite().solutions()) costs.push_back(solution.cost);
    EXPECT_THAT(costs, testing::Pointwise(testing::DoubleNear(1e-7), expected)) << seed;
  }
}

// Sites 0 and 1 can serve only the first customer, and 2 and 3 only the second.
TEST(SiteMigrants, EachGivesThePartOfItsPlanThatIsCheaper) {
  sites::Instance instance{.site_names = numbered_names(4, "S"),
                           .sites = std::vector<sites::Site>(4, {10, 1}),
                           .customer_names = numbered_names(2, "C"),
                           .customers = {{1, 0}, {1, 0}}};
  instance.matrix = {1, kInfinity, 5, kInfinity, kInfinity, 2, kInfinity, 9};
  const SiteProblem problem(instance);
  for (const bool cheaper_first : {false, true}) {
    const auto colony = problem.make_colony({}, {});
    colony->offer({0, {cheaper_first ? 1 : 0, cheaper_first ? 2 : 3}});
    EXPECT_TRUE(colony->offer({0, {cheaper_first ? 0 : 1, cheaper_first ? 3 : 2}}));
    EXPECT_EQ(colony->elite().best_cost(), 10 + 1 + 10 + 2);
  }
}

class SiteAlgorithm : public testing::TestWithParam<std::pair<const char*, bool>> {
 protected:
  SiteProblem problem_{GetParam().second ? inventory::generate({}, 20, 30, 2)
                                         : location::generate(location::Recipe::kPlane, 40, 90, 2)};
  Parameters parameters_{.algorithm = GetParam().first, .ants = 6};
};

TEST_P(SiteAlgorithm, ThreadsAndInstructionSetsChangeNothing) {
  const auto alone = search(problem_, parameters_, 4);
  parameters_.threads = 3;
  use_instruction_set("portable");
  const auto together = search(problem_, parameters_, 4);
  use_instruction_set(instruction_sets().front());
  EXPECT_EQ(alone->save(), together->save());
  const Solution& best = alone->elite().solutions().at(0);
  EXPECT_THAT(problem_.evaluate(best).violations, testing::IsEmpty());
  EXPECT_EQ(problem_.evaluate(best).cost, best.cost);
}

TEST_P(SiteAlgorithm, ALoadedColonyContinuesExactly) {
  const auto original = search(problem_, parameters_, 3);
  const auto copy = problem_.make_colony(parameters_, {});
  copy->load(original->save());
  EXPECT_EQ(run(*copy, 4), run(*original, 4));
  EXPECT_EQ(copy->save(), original->save());
}

TEST_P(SiteAlgorithm, IsNeverWorseThanWhatItWasOffered) {
  const Solution good = search(problem_, {}, 2)->elite().solutions().at(0);
  const auto colony = problem_.make_colony(parameters_, Deadline({}, 0));
  EXPECT_TRUE(colony->offer({0, good.choices}));
  EXPECT_EQ(colony->elite().best_cost(), good.cost);
  run(*colony, 1);
  EXPECT_LE(colony->elite().best_cost(), good.cost);
}

INSTANTIATE_TEST_SUITE_P(All, SiteAlgorithm,
                         testing::Values(std::pair("colony", false), std::pair("kumweang", false),
                                         std::pair("greedy-ratio", false),
                                         std::pair("colony", true), std::pair("tabu", true),
                                         std::pair("tabu-open", true), std::pair("pso", true)));

TEST(SiteColony, PastTheDeadlineItStillFindsAPlan) {
  const Deadline passed({}, 0);
  const auto colony =
      SiteProblem(location::generate(location::Recipe::kPlane, 50, 300, 1)).make_colony({}, passed);
  EXPECT_LT(colony->step(passed).best_cost, kInfinity);
}

TEST(SiteColony, FollowingTrailsTakesThePlanThatTheyPointTo) {
  const SiteProblem problem(location::generate(location::Recipe::kPlane, 40, 90, 2));
  const Solution good = search(problem, {}, 3)->elite().solutions().at(0);
  TrailMatrix trails{90, 40, {}, std::vector(90 * 40, 0.01F)};
  for (int customer = 0; customer < 90; ++customer)
    trails.levels[trails.cell(customer, good.choices[customer])] = 0.61F;
  const auto colony = problem.make_colony({}, {});
  colony->offer(search(problem, with_algorithm("greedy-fixed"), 1)->elite().solutions().at(0));
  const double before = colony->elite().best_cost();
  ASSERT_GT(before, good.cost);
  colony->follow_trails({2, 1, {}, {1, 1}}, {});
  EXPECT_EQ(colony->elite().best_cost(), before);
  colony->follow_trails(trails, {});
  EXPECT_LE(colony->elite().best_cost(), good.cost);
}

// Every customer prefers the sites with the lowest numbers, but 30 of them must serve two each.
TEST(SiteColony, FillsSitesThatNoCustomerPrefers) {
  sites::Instance instance{.site_names = numbered_names(30, "S"),
                           .sites = std::vector<sites::Site>(30, {100, 2}),
                           .customer_names = numbered_names(60, "C"),
                           .customers = std::vector<sites::Load>(60, {1, 0})};
  for (int site = 0; site < 30; ++site) instance.matrix.insert(instance.matrix.end(), 60, site);
  EXPECT_EQ(search(SiteProblem(instance), {}, 1)->elite().best_cost(), 30 * 100 + 29 * 30);
}

}  // namespace
}  // namespace atta::test
