#include <gmock/gmock.h>

#include <map>

#include "tests/support/fronts.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

using purchasing::PurchasingProblem;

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
                                   .offers = {{0, 0, 10}, {1, 0, 90}},
                                   .recommend = purchasing::Recommendation::kUtility});
  const auto plans = problem.merge(search(problem, {}, 1)->elite().solutions(), 2).value();
  EXPECT_EQ(plans.at(0).cost, 10);
  EXPECT_EQ(plans.size(), 2);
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

}  // namespace
}  // namespace atta::test
