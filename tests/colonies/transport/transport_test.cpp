#include <gmock/gmock.h>

#include "colonies/transport/audit.hpp"
#include "colonies/transport/colonies.hpp"
#include "colonies/transport/flow_tree.hpp"
#include "colonies/transport/generator.hpp"
#include "colonies/transport/linear_flow.hpp"
#include "tests/support/files.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

using transport::TransportProblem;

/// Every lane, as (fixed, unit) by sender and then receiver.
transport::Instance two_stages(const std::vector<double>& supplies, int distributors,
                               const std::vector<double>& demands,
                               const std::vector<double>& costs) {
  auto instance =
      transport::generate(std::ssize(supplies), distributors, std::ssize(demands), false, 1);
  for (std::size_t plant = 0; plant < supplies.size(); ++plant)
    instance.places[plant].amount = supplies[plant];
  for (std::size_t retailer = 0; retailer < demands.size(); ++retailer)
    instance.places[instance.senders() + retailer].amount = demands[retailer];
  for (std::size_t lane = 0; lane < instance.lanes.size(); ++lane) {
    instance.lanes[lane].fixed_cost = costs.at(2 * lane);
    instance.lanes[lane].unit_cost = costs.at(2 * lane + 1);
  }
  return instance;
}

TEST(Panicker, GivesThePapersProbabilities) {
  const std::vector<transport::Arc> lanes{
      {0, 0, 0, 43, 500}, {0, 0, 0, 20, 2250}, {0, 0, 0, 60, 400}};
  const std::vector<float> trails(3, 0.5);
  EXPECT_THAT(transport::panicker_chances(lanes, trails, 150, 2, 5),
              testing::Pointwise(testing::DoubleNear(5e-5), {0.1892, 0.7690, 0.0418}));
  const std::vector<transport::Arc> one_free{
      {0, 0, 0, 10, 800}, {0, 0, 0, 0, 0}, {0, 0, 0, 50, 2300}};
  EXPECT_THAT(transport::panicker_chances(one_free, trails, 100, 2, 5),
              testing::Pointwise(testing::DoubleNear(5e-5), {0.0, 1.0, 0.0}));
}

TEST(Transport, BothAlgorithmsFindThePapersTwoOptima) {
  const TransportProblem worked(two_stages(
      {250, 350}, 3, {150, 80, 100, 270},
      {1000, 10, 400,  25, 1150, 30, 900, 5, 200,  35, 1300, 14, 500,  43, 1200, 25, 800,  10,
       2000, 50, 2250, 20, 1500, 5,  0,   0, 2000, 30, 400,  60, 1800, 32, 2300, 50, 1000, 40}));
  const TransportProblem appendix(two_stages({450, 550}, 2, {85, 650, 265},
                                             {1250, 20, 6000, 55, 8000, 70, 4500, 85, 2500, 20,
                                              6000, 55, 4600, 20, 5000, 40, 8000, 75, 3400, 45}));
  EXPECT_EQ(search(worked, {}, 5)->elite().best_cost(), 32'150);
  EXPECT_EQ(search(appendix, {}, 3)->elite().best_cost(), 112'600);
  EXPECT_EQ(search(worked, with_algorithm("panicker"), 10)->elite().best_cost(), 32'150);
  EXPECT_EQ(search(appendix, with_algorithm("panicker"), 10)->elite().best_cost(), 112'600);
}

/// Tries every whole quantity on every lane.
double least_transport_cost(const transport::Instance& instance,
                            std::vector<transport::Shipment>& chosen, std::vector<double>& wanted,
                            int lane) {
  if (lane < 0) return transport::to_solution(instance, chosen).cost;
  const auto [from, to, unit, fixed] = instance.lanes[lane];
  double least = kInfinity;
  for (int quantity = 0; quantity <= wanted[to]; ++quantity) {
    chosen.push_back({lane, 1.0 * quantity});
    wanted[to] -= quantity;
    wanted[from] += quantity;
    least = std::min(least, least_transport_cost(instance, chosen, wanted, lane - 1));
    wanted[to] += quantity;
    wanted[from] -= quantity;
    chosen.pop_back();
  }
  return least;
}

TEST(Transport, TheDefaultFindsWhatEnumerationDoesAndTheBoundNeverExceedsIt) {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    auto instance = awkward_transport(1 + seed % 2, seed / 2 % 3, 1 + seed / 6 % 3, 3, seed);
    std::vector<double> wanted(instance.places.size());
    for (int place = instance.senders(); place < instance.size(); ++place)
      wanted[place] = instance.places[place].amount;
    std::vector<transport::Shipment> chosen;
    const double optimum =
        least_transport_cost(instance, chosen, wanted, static_cast<int>(instance.lanes.size()) - 1);
    // Other units of quantity leave the optimum as it is.
    const double unit = std::array{1.0, 0.1, 1 / 3.0, 1e7}[seed / 18 % 4];
    for (auto& place : instance.places) place.amount *= unit;
    for (auto& lane : instance.lanes) lane.unit_cost /= unit;
    const auto colony = search(TransportProblem(instance), {}, 25);
    ASSERT_EQ(colony->bound().infeasible(), optimum == kInfinity) << seed;
    if (optimum == kInfinity) continue;
    ++feasible;
    EXPECT_NEAR(colony->elite().best_cost(), optimum, 1e-7) << seed;
    EXPECT_LE(colony->bound().value, optimum + 1e-7) << seed;
  }
  EXPECT_THAT(feasible, testing::AllOf(testing::Gt(80), testing::Lt(190)));
}

TEST(Transport, EveryPivotPredictsItsChangeAndKeepsThePlanFeasible) {
  int moves = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const TransportProblem problem(awkward_transport(4, seed % 2 * 5, 9, 6, seed));
    const auto& network = problem.network();
    auto [bound, plan, prices] = transport::relax(network);
    if (bound.infeasible()) continue;
    transport::FlowTree tree(network);
    tree.plant(plan, {});
    Random random({seed});
    for (int trial = 0; trial < 500; ++trial) {
      const int arc = random.below(static_cast<int>(network.arcs().size()));
      if (tree.contains(arc)) continue;
      const transport::Pivot pivot = tree.evaluate(arc);
      const double predicted = network.cost(plan) + pivot.change;
      tree.apply(pivot);
      tree.harvest(plan);
      ASSERT_EQ(network.to_solution(plan).cost, predicted) << seed;
      moves += pivot.amount > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(moves, 2000);
}

// 6 come by the first lane at 1 + 30/6 each, and 4 by the second at 5 + 20/10.
TEST(Transport, TheBoundIsTheLinearRelaxation) {
  EXPECT_EQ(
      search(TransportProblem(two_stages({6, 50}, 0, {10}, {30, 1, 20, 5})), {}, 0)->bound().value,
      64);
}

TEST(Transport, SaysWhichRetailersGoShortAndByHowMuch) {
  auto instance = two_stages({5, 100}, 0, {4, 3.5, 9}, std::vector<double>(12, 1));
  instance.lanes.erase(instance.lanes.begin() + 3, instance.lanes.begin() + 5);
  EXPECT_EQ(search(TransportProblem(instance), {}, 1)->bound().infeasibility,
            "'R1', 'R2' together need 7.5, but at most 5 can get there: 2.5 short");
}

TEST(Transport, CheckNamesEveryBrokenConstraint) {
  auto instance = two_stages({5}, 1, {4}, {1, 1, 1, 1});
  instance.places[1].amount = 2;
  EXPECT_THAT(
      transport::audit(instance, std::array{transport::Shipment{0, 6}, transport::Shipment{1, 3}})
          .violations,
      testing::ElementsAre(Mentions("plant 'P1' sends 6"), Mentions("receives 6"),
                           Mentions("capacity of 2"), Mentions("'R1' receives 3")));
}

class TransportAlgorithm : public testing::TestWithParam<const char*> {
 protected:
  TransportProblem problem_{transport::generate(4, 6, 20, true, 1)};
  Parameters parameters_{.algorithm = GetParam(), .keep = 3};
};

TEST_P(TransportAlgorithm, RepeatsOnAnyThreadsAndWhenLoaded) {
  const auto original = search(problem_, parameters_, 2);
  parameters_.threads = 3;
  const auto copy = problem_.make_colony(parameters_, {});
  copy->load(original->save());
  EXPECT_EQ(run(*copy, 3), run(*original, 3));
  EXPECT_EQ(copy->save(), original->save());
  EXPECT_EQ(copy->elite().solutions().size(), 3);
}

TEST_P(TransportAlgorithm, IsNeverWorseThanWhatItWasOffered) {
  const Solution good = search(problem_, {}, 21)->elite().solutions().at(0);
  const auto colony = problem_.make_colony(parameters_, {});
  EXPECT_TRUE(colony->offer({0, good.choices}));
  run(*colony, 1);
  EXPECT_LE(colony->elite().best_cost(), good.cost);
}

INSTANTIATE_TEST_SUITE_P(All, TransportAlgorithm, testing::Values("colony", "panicker"));

}  // namespace
}  // namespace atta::test
