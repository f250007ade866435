#include <gmock/gmock.h>

#include <map>

#include "colonies/purchasing/buyer.hpp"
#include "colonies/purchasing/front.hpp"
#include "colonies/purchasing/generator.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

using purchasing::Front;
using purchasing::PurchasingProblem;
using Points = std::vector<std::pair<double, double>>;  // spend, and priority satisfied

double priority_in(const PurchasingProblem& problem, const purchasing::Plan& plan) {
  double sum = 0;
  for (std::size_t item = 0; item < plan.size(); ++item)
    sum += plan[item] < 0 ? 0 : problem.market().instance().items[item].priority;
  return sum;
}

Points enumerate_front(const PurchasingProblem& problem) {
  std::map<double, double> most_for;
  purchasing::Plan plan(problem.market().items(), -1);
  for (std::size_t carry = 0; carry < plan.size();) {
    if (const Evaluation evaluation = problem.evaluate({0, plan}); evaluation.violations.empty()) {
      most_for[evaluation.cost] = std::max(most_for[evaluation.cost], priority_in(problem, plan));
    }
    for (carry = 0; carry < plan.size() && ++plan[carry] == problem.market().suppliers(); ++carry)
      plan[carry] = -1;
  }
  Points front;
  for (const auto& point : most_for) {
    if (front.empty() || point.second > front.back().second) front.emplace_back(point);
  }
  return front;
}

/// Costs the plan behind each point anew.
Points front_in(const PurchasingProblem& problem, const Solution& solution) {
  const Front front = Front::from_solution(problem.market(), solution);
  Points points;
  for (int point = 0; point < std::ssize(front.points()); ++point) {
    const purchasing::Plan plan = front.plan(problem.market(), point);
    const Evaluation evaluation = problem.evaluate({0, plan});
    EXPECT_THAT(evaluation.violations, testing::IsEmpty());
    points.emplace_back(evaluation.cost, priority_in(problem, plan));
  }
  return points;
}

TEST(Purchasing, TheDefaultAndExactGiveTheFrontThatEnumerationDoes) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const PurchasingProblem problem(
        awkward_market(1 + seed % 6, 1 + seed / 6 % 3, seed % 5 > 0, seed));
    const Points expected = enumerate_front(problem);
    for (const char* algorithm : {"colony", "exact"}) {
      const auto colony = search(problem, with_algorithm(algorithm), 1);
      EXPECT_EQ(front_in(problem, colony->elite().solutions().at(0)), expected) << seed;
      EXPECT_TRUE(colony->bound().proves_optimal(colony->elite().best_cost()));
    }
  }
}

TEST(Purchasing, MoneyIsExactToTheCent) {
  const PurchasingProblem problem({.orders = {{"A", 0.3}, {"B", 8.7}, {"C", 0.29}},
                                   .products = {"x", "y", "z"},
                                   .suppliers = {{"S"}},
                                   .items = {{0, 0}, {0, 1}, {1, 2, 30}, {2, 2}},
                                   .offers = {{0, 0, 0.1}, {1, 0, 0.2}, {2, 0, 0.29}}});
  EXPECT_EQ(front_in(problem, search(problem, {}, 1)->elite().solutions().at(0)).back(),
            std::pair(9.29, 4.0));
}

// g falls by a tenth for the first item, which gives half of f, and by nine tenths for the second.
TEST(Purchasing, TheRecommendedPlanHasTheLargestUtility) {
  const PurchasingProblem problem({.orders = {{"A", 100}},
                                   .products = {"x", "y"},
                                   .suppliers = {{"S"}},
                                   .items = {{0, 0}, {0, 1}},
                                   .offers = {{0, 0, 10}, {1, 0, 90}}});
  const auto plans = problem.merge(search(problem, {}, 1)->elite().solutions(), 2).value();
  EXPECT_EQ(plans.at(0).cost, 10);
  EXPECT_EQ(plans.size(), 2);
}

TEST(Purchasing, PrioritiesWithManyDigitsStillGiveANearlyExactFront) {
  auto instance = awkward_market(6, 2, true, 3);
  for (auto& item : instance.items) item.priority = std::sqrt(2 + item.product);
  const PurchasingProblem problem(instance);
  const auto colony = search(problem, {}, 2);
  EXPECT_FALSE(colony->bound().known());
  EXPECT_EQ(front_in(problem, colony->elite().solutions().at(0)), enumerate_front(problem));
}

TEST(Purchasing, NoSingleAdditionDropOrSwapBeatsAnImprovedShortlist) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const purchasing::Market market(awkward_market(30, 9, true, seed));
    const purchasing::Buyer buyer(market);
    Random random({seed});
    const purchasing::Errand errand = buyer.errand(0, random.uniform());
    purchasing::Shortlist list{{0, 3, 4}};
    list.saving = buyer.saving(errand, list.suppliers);
    buyer.improve(errand, list, random);
    EXPECT_EQ(list.saving, buyer.saving(errand, list.suppliers));
    for (int dropped = -1; dropped < market.suppliers(); ++dropped) {
      for (int added = -1; added < market.suppliers(); ++added) {
        std::vector<int> changed = list.suppliers;
        std::erase(changed, dropped);
        if (added >= 0) changed.push_back(added);
        EXPECT_LE(buyer.saving(errand, changed), list.saving) << seed;
      }
    }
  }
}

// The front was x for 11, x and y for 31, and all three for 61.
TEST(Purchasing, ARepairedFrontIsCostedAnewAndLosesWhatOverspends) {
  purchasing::Instance instance{.orders = {{"A", 100}},
                                .products = {"x", "y", "z"},
                                .suppliers = {{"S", 1}},
                                .items = {{0, 0}, {0, 1}, {0, 2}},
                                .offers = {{0, 0, 10}, {1, 0, 20}, {2, 0, 30}}};
  const Solution old = search(PurchasingProblem(instance), {}, 1)->elite().solutions().at(0);
  instance.suppliers = {{"S", 50}};
  const PurchasingProblem dearer(instance);
  EXPECT_EQ(front_in(dearer, dearer.repair(old, {})), (Points{{0, 0}, {60, 1}, {80, 2}}));
  instance.offers.erase(instance.offers.begin());
  const PurchasingProblem without_x(instance);
  EXPECT_EQ(front_in(without_x, without_x.repair(old, {})), (Points{{0, 0}, {70, 1}, {100, 2}}));
}

class PurchasingAlgorithm : public testing::TestWithParam<const char*> {
 protected:
  PurchasingProblem problem_{awkward_market(60, 25, true, 2)};
  Parameters parameters_{.algorithm = GetParam(), .ants = 6};
};

TEST_P(PurchasingAlgorithm, RepeatsOnAnyThreadsAndWhenLoaded) {
  const auto original = search(problem_, parameters_, 2);
  parameters_.threads = 3;
  const auto copy = problem_.make_colony(parameters_, {});
  copy->load(original->save());
  EXPECT_EQ(run(*copy, 3), run(*original, 3));
  EXPECT_EQ(copy->save(), original->save());
}

TEST_P(PurchasingAlgorithm, TakesInAnotherColonysFront) {
  const Solution theirs = search(problem_, {.seed = 5}, 2)->elite().solutions().at(0);
  const auto colony = search(problem_, parameters_, 1);
  const Solution own = colony->elite().solutions().at(0);
  EXPECT_TRUE(colony->offer(theirs));
  const Points both = front_in(problem_, colony->elite().solutions().at(0));
  for (const Solution& part : {own, theirs}) {
    for (const auto& [spend, priority] : front_in(problem_, part)) {
      EXPECT_THAT(both,
                  testing::Contains(testing::Pair(testing::Le(spend), testing::Ge(priority))));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, PurchasingAlgorithm,
                         testing::Values("colony", "acs", "paco1", "paco2"));

}  // namespace
}  // namespace atta::test
