#include <gmock/gmock.h>

#include "colonies/network/batch/site_swarm.hpp"
#include "colonies/network/moves/assignment.hpp"
#include "colonies/network/tuning.hpp"
#include "tests/support/company_batches.hpp"

namespace atta::test {
namespace {

class CompanyAnts : public CompanyBatch {};

// Smoothing lowers a value by the temperature times an entropy, which here is below 2.
TEST_P(CompanyAnts, PriceTheirSetsJustBelowTheLinearRelaxation) {
  network::AntBatch batch = draw_batch(12);
  for (auto& ant : batch.ants) ant.limits.evaluations = 500;
  const auto prices = network::make_host_pricer()->price(batch, {});
  int compared = 0;
  for (std::size_t ant = 0; ant < prices.size(); ++ant) {
    const double least = relaxed_cost_with(batch.ants[ant].set);
    if (!(prices[ant].value < batch.ants[ant].limits.enough) || least == kInfinity) continue;
    ++compared;
    EXPECT_THAT(prices[ant].value / least,
                testing::AllOf(testing::Le(1.001),
                               testing::Ge(1 - 2 * network::BatchTuning::kTemperature)));
  }
  EXPECT_GE(compared, 3);
}

TEST_P(CompanyAnts, ThatAreGraftsTakeEachSiteFromTheLeaderOrItsMate) {
  const std::vector<Status> mate = draw_batch(2).ants.back().set;
  const auto grafts = draw.grafts(all_open.set, mate, 30);
  EXPECT_THAT(grafts, testing::Contains(mate));
  for (const std::vector<Status>& graft : grafts) {
    EXPECT_TRUE(preprocessing.keeps_the_limits(graft));
    for (const int site : network::differences(graft, all_open.set))
      EXPECT_EQ(graft[site], mate[site]);
  }
}

TEST_P(CompanyAnts, GetTheSamePriceInAnyLaneAndCompany) {
  network::AntBatch batch = draw_batch(40);
  const auto pricer = network::make_host_pricer();
  const auto prices = pricer->price(batch, {});
  std::ranges::reverse(batch.ants);
  auto again = pricer->price(batch, {});
  std::ranges::reverse(again);
  for (std::size_t ant = 0; ant < prices.size(); ++ant)
    EXPECT_EQ(prices[ant].value, again[ant].value);
}

TEST_P(CompanyAnts, ASwarmFindsTheSetWithTheLeastRelaxation) {
  std::vector<int> free;
  for (int site = 0; site < std::ssize(all_open.set); ++site) {
    if (preprocessing.root.statuses[site] == Status::kFree) free.push_back(site);
  }
  double least = kInfinity;
  std::vector<Status> set = all_open.set;
  for (int bits = 0; bits < 1 << free.size(); ++bits) {
    for (std::size_t place = 0; place < free.size(); ++place)
      set[free[place]] = (bits >> place & 1) != 0 ? Status::kOpen : Status::kClosed;
    if (preprocessing.keeps_the_limits(set)) least = std::min(least, relaxed_cost_with(set));
  }
  const auto pricer = network::make_host_pricer();
  network::SiteSwarm swarm({preprocessing, likeness, *pricer, ones, ones, random, {}, 60});
  network::PricedSet leader = all_open;
  swarm.descend(leader, {});
  std::vector<network::PricedSet> found = swarm.wander(leader);
  found.push_back(leader);
  EXPECT_LE(relaxed_cost_with(std::ranges::min(found, {}, &network::PricedSet::value).set),
            1.003 * least);
}

INSTANTIATE_TEST_SUITE_P(Seeds, CompanyAnts, testing::Range(0, 4));

// Only 5 + 5 and 4 + 3 + 3 fit into two depots of 10, though A is the nearer to all.
TEST(NetworkAssignment, FindsTheOnlyPacking) {
  using network::End;
  network::Instance instance;
  instance.kinds = {"depot"};
  for (const char* name : {"A", "B"}) {
    instance.supplies.push_back({.site = instance.site_count()});
    instance.lanes.push_back({.from = {End::kPlace, instance.site_count()},
                              .to = {End::kCustomers},
                              .unit_cost = 1.0 + instance.site_count()});
    instance.sites.push_back({.name = name, .kind = 0, .capacity = 10});
  }
  for (int customer = 0; const double quantity : {5, 4, 3, 5, 3}) {
    instance.customers.push_back({std::to_string(customer), network::Sourcing::kSingle});
    instance.demands.push_back({customer++, 0, 0, quantity});
  }
  const network::Preprocessing preprocessing(
      std::make_shared<const network::Network>(checked(instance)), {});
  Random random;
  std::vector<int> sites;
  for (const int arc :
       assign_orders(preprocessing, preprocessing.root, preprocessing.regrets, {}, random, {}))
    sites.push_back(preprocessing.program.columns[arc].site);
  EXPECT_THAT(sites, testing::AnyOf(testing::ElementsAre(0, 1, 1, 0, 1),
                                    testing::ElementsAre(1, 0, 0, 1, 0)));
}

}  // namespace
}  // namespace atta::test
