#include <gmock/gmock.h>

#include <deque>
#include <nlohmann/json.hpp>

#include "io/sites/site_model.hpp"
#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

sites::Instance one_warehouse(double capacity, sites::Load load = {200, 1000}) {
  return {.site_names = {"W"},
          .sites = {{5000, capacity, sites::Status::kFree, {900, 2, 550, 1, 3}}},
          .customer_names = {"C"},
          .customers = {load},
          .service = sites::ServiceLevels{1.648, 1.648},
          .matrix = {0},
          .stock_model = sites::StockModel::kPaper};
}

double warehouse_cost(const sites::Instance& instance) {
  return instance.network().cost(std::array{0});
}

TEST(Inventory, OrderSizeAndCostAreThoseWorkedOutFromThePaper) {
  const auto order_size = [](double capacity) {
    return one_warehouse(capacity).network().sites[0].policy({200, 1000}).order_size;
  };
  EXPECT_NEAR(order_size(900), 321.764, 5e-4);
  EXPECT_NEAR(warehouse_cost(one_warehouse(900)), 6251.985, 5e-4);
  EXPECT_NEAR(order_size(500), 105.507, 5e-4);
  EXPECT_NEAR(warehouse_cost(one_warehouse(500)), 6476.821, 5e-4);
  EXPECT_EQ(warehouse_cost(one_warehouse(300)), kInfinity);
}

TEST(Inventory, TakesZeroDemandVarianceAndHoldingCost) {
  EXPECT_EQ(warehouse_cost(one_warehouse(0, {0, 0})), 5000);
  // The economic batch costs √(2 · 900 · 200 · 2), and half a day's demand is safety stock.
  EXPECT_NEAR(warehouse_cost(one_warehouse(900, {200, 0})), 5000 + std::sqrt(720'000) + 200, 1e-9);
  auto free_holding = one_warehouse(900);
  free_holding.sites[0].stocking.holding_cost = 0;
  EXPECT_NEAR(warehouse_cost(free_holding), 5000 + 900 * 200 / 550.0, 1e-9);
}

// Equation 7 promises this: a review that orders nothing leaves enough, 95% of the time, to last
// until what the next review orders has come. That is tight for a review that finds just s.
TEST(Inventory, ASimulationOfTheReportedPolicyMeetsTheServiceAndCapacityLevels) {
  const auto model = io::make_site_model(one_warehouse(500));
  const io::Json policy = model->solution_json(
      search(model->problem(), {}, 1)->elite().solutions().at(0))["warehouses"][0];
  const double reorder_point = policy["reorder_point"];
  const double order_up_to = policy["order_up_to"];
  constexpr int kDays = 400'000;
  constexpr int kLeadTime = 3;
  Random random({1});
  double on_hand = order_up_to;
  std::deque<double> on_order(kLeadTime, 0);
  std::vector<double> positions;
  std::vector<bool> short_at_night;
  int arrivals = 0;
  int overflows = 0;
  for (int day = 0; day < kDays; ++day) {
    on_hand += on_order.front();
    arrivals += on_order.front() > 0 ? 1 : 0;
    overflows += on_order.front() > 0 && on_hand > 500 ? 1 : 0;
    on_order.pop_front();
    const double position = std::accumulate(on_order.begin(), on_order.end(), on_hand);
    on_order.push_back(position < reorder_point ? order_up_to - position : 0);
    positions.push_back(position + on_order.back());
    on_hand -= 200 + std::sqrt(1000) * random.normal();
    short_at_night.push_back(on_hand < 0);
  }
  const auto shortage_rate = [&](double highest_position) {
    double reviews = 0;
    double shortages = 0;
    for (int day = 0; day + kLeadTime < kDays; ++day) {
      if (positions[day] > highest_position) continue;
      ++reviews;
      shortages += short_at_night[day + kLeadTime] ? 1 : 0;
    }
    return shortages / reviews;
  };
  EXPECT_LT(shortage_rate(kInfinity), 0.05);
  EXPECT_NEAR(static_cast<double>(overflows) / arrivals, 0.05, 0.003);
  EXPECT_NEAR(reorder_point, 4 * 200 + 1.648 * std::sqrt(4 * 1000), 1e-9);
}

TEST(Location, CapacityMayEqualDemandExactly) {
  EXPECT_EQ(locate(depots({{7, 0.3}}, {1}, {0.1, 0.2}))->elite().best_cost(), 9);
  EXPECT_EQ(locate(depots({{5, 10}, {5, 10}}, {1, 2}, {3, 3, 4, 5, 5}))->elite().best_cost(), 17);
}

TEST(Location, ACustomerWithoutDemandCostsNothingAndOpensNoSite) {
  sites::Instance instance = depots({{7, 9}, {50, 9}}, {1, 1}, {0, 4});
  instance.matrix[0] = kInfinity;
  EXPECT_EQ(locate(instance)->elite().best_cost(), 8);
  instance.sourcing = sites::Sourcing::kSplit;
  EXPECT_EQ(locate(instance)->elite().best_cost(), 8);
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
