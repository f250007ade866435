#include <gmock/gmock.h>

#include "colonies/sites/bounds/preprocessing.hpp"
#include "colonies/sites/moves/ejection_chains.hpp"
#include "colonies/sites/moves/interchange.hpp"
#include "colonies/sites/moves/repacking.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

class SiteMoves : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(LocationAndInventory, SiteMoves, testing::Bool());

TEST_P(SiteMoves, EveryMovePredictsItsChangeExactly) {
  int moves = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    sites::Instance instance = awkward_sites(6, 14, GetParam(), seed);
    instance.stock_model = sites::StockModel::kPaper;  // the real cost is only estimated
    const auto network = instance.network();
    Random random({seed});
    auto shifts = sites::ShiftPlan::at_random(network, random);
    for (int trial = 0; shifts && trial < 100; ++trial) {
      const int customer = random.below(14);
      const int site = random.below(network.site_count());
      if (site == shifts->site_of(customer)) continue;
      sites::Assignment moved = shifts->plan().choices;
      moved[customer] = site;
      const double change = shifts->change(customer, site);
      ASSERT_EQ(change == kInfinity, network.cost(moved) == kInfinity);
      if (change == kInfinity) continue;
      EXPECT_NEAR(shifts->plan().cost + change, network.cost(moved), 1e-8);
      shifts->move(customer, site);
    }

    sites::LagrangianRelaxation relaxation;
    relaxation.bind(network);
    Branch branch = relaxation.root();
    relaxation.ascend(branch, {.iterations = 5}, {});
    sites::EjectionChains search;
    if (branch.bound == kInfinity || !search.start(network, relaxation, 4, kInfinity, random))
      continue;
    for (int step = 0; step < 200; ++step) {
      const double before = search.penalised_cost();
      const double change = search.step(random);
      if (change == 0) continue;
      ++moves;
      EXPECT_NEAR(search.penalised_cost(), before + change, 1e-8 * (1 + std::abs(before)));
    }
  }
  EXPECT_GT(moves, 100);
}

/// Each customer takes its cheapest open site, or pays the penalty.
double cost_without_capacities(const sites::Network& network, const OpenFlags& open,
                               double penalty) {
  double cost = 0;
  std::vector<double> cheapest(network.customers.size(), penalty);
  for (int site = 0; site < network.site_count(); ++site) {
    if (open[site] == 0) continue;
    cost += network.sites[site].fixed_cost;
    for (int customer = 0; customer < network.customer_count(); ++customer)
      cheapest[customer] = std::min(cheapest[customer], network.lane(site, customer));
  }
  return std::accumulate(cheapest.begin(), cheapest.end(), cost);
}

TEST(Interchange, PredictsEachMoveExactlyAndKeepsTheRules) {
  constexpr int kNone = sites::Interchange::kNone;
  int moves = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    sites::Instance instance = awkward_sites(8, 12, false, seed);
    EXPECT_FALSE(sites::RankedLanes::of(instance.network()));
    for (sites::Site& site : instance.sites) site = {site.fixed_cost};
    instance.rules = {std::vector<SiteRule>(8), 2, 4};
    instance.rules.sites[0].status = Status::kOpen;
    instance.rules.sites[7].status = Status::kClosed;
    instance.rules.sites[2].group = instance.rules.sites[3].group = "g";
    const sites::Network network = instance.network();
    const auto lanes = sites::RankedLanes::of(network).value();
    OpenFlags open(network.sites.size());
    network.tier.complete(open);
    sites::Interchange sites;
    sites.reset(network, lanes, open);
    Random random({seed});
    for (int trial = 0; trial < 200; ++trial) {
      const int site = random.below(network.site_count());
      const int other = random.below(network.site_count());
      const int opening = sites.open()[site] == 0 ? site : kNone;
      const int closing = sites.open()[other] != 0 ? other : kNone;
      if (opening == closing || !sites.allows({opening, closing})) continue;
      const double predicted =
          sites.cost() - (opening != kNone ? sites.saving_of_opening(opening) : 0) -
          (closing != kNone ? sites.saving_of_closing(closing) : 0) -
          (opening != kNone && closing != kNone ? sites.extras(closing)[opening] : 0);
      sites.apply({opening, closing});
      ++moves;
      ASSERT_TRUE(network.tier.allows(sites.open()));
      ASSERT_NEAR(predicted, cost_without_capacities(network, sites.open(), lanes.penalty()), 1e-7);
      ASSERT_NEAR(predicted, sites.cost(), 1e-7);
    }
  }
  EXPECT_GT(moves, 1000);
}

// No lane costs under 1,000, so that times the customers is a bound that needs no search.
TEST(Interchange, TheFirstBoundOfANetworkWithoutCapacitiesIsAboveItsCheapestLanes) {
  constexpr int kSize = 250;
  Random random({1});
  sites::Instance instance{.customers = std::vector<sites::Load>(kSize, {1})};
  for (int site = 0; site < kSize; ++site) instance.sites.push_back({1000.0 + random.below(1000)});
  for (int lane = 0; lane < kSize * kSize; ++lane)
    instance.matrix.push_back(1000 + random.below(1000));
  const auto network = std::make_shared<const sites::Network>(instance.network());
  EXPECT_GT(sites::Preprocessing::of(network, 1, {}).root.bound, 1000 * kSize);
}

// Each site fits one customer of each size, and nothing else fills it.
TEST(Repacking, FindsThePerfectPacking) {
  sites::Instance instance =
      depots(std::vector<sites::Site>(4, {1, 100, Status::kFree, {1, 1, 100, 1, 0}}), {1, 1, 1, 1},
             {51, 51, 51, 51, 31, 31, 31, 31, 18, 18, 18, 18});
  instance.service.emplace();
  const sites::Network network = instance.network();
  Random random({1});
  const auto plan = repack(network, std::array{0, 1, 2, 3}, sites::Assignment(12, 0), random, {});
  for (const sites::Load& load : network.loads(plan.value())) EXPECT_EQ(load.demand, 100);
  EXPECT_FALSE(repack(network, std::array{0, 1, 2}, sites::Assignment(12, 0), random, {}));
}

}  // namespace
}  // namespace atta::test
