#include <gmock/gmock.h>

#include "colonies/sites/moves/packings.hpp"
#include "colonies/sites/search/partitioning_ant.hpp"
#include "colonies/sites/tuning.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

sites::Instance awkward_open_sites(std::uint64_t seed) {
  sites::Instance instance = awkward_sites(2 + static_cast<int>(seed % 3), 8, false, seed);
  instance.tariff = {};
  for (sites::Site& site : instance.sites) site.status = Status::kOpen;
  return instance;
}

TEST(Partitioning, FindsWhatEnumerationDoesAndNothingBelowIt) {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const sites::Instance instance = awkward_open_sites(seed);
    const std::vector<double> costs = enumerate_plans(instance);
    if (costs.empty()) continue;
    ++feasible;
    Random random({seed});
    const Solution found = sites::repartition(instance.network(), costs.back() + 1, random, {});
    ASSERT_NEAR(found.cost, costs.front(), 1e-8) << seed;
    EXPECT_NEAR(cost_by_the_papers(instance, found.choices), costs.front(), 1e-8) << seed;
    EXPECT_EQ(sites::repartition(instance.network(), costs.front() - 1e-6, random, {}).cost,
              kInfinity);
  }
  EXPECT_GT(feasible, 60);
}

// Capacities of 7 and 9 leave 1 to spare, so the first site must take 6 or 7 of 2, 3, 4 and 6.
TEST(Partitioning, ListsOnlyPackingsThatLeaveTheOthersNoMoreThanTheyHold) {
  const sites::Network network = depots({{0, 7}, {0, 9}}, {10, 10}, {2, 3, 4, 6}).network();
  sites::SitePackings first(network, 0);
  first.price(std::vector<double>{1, 2, 4, 8});
  const auto costs_below = [&](double limit) {
    std::vector<sites::Packing> packings;
    std::int64_t steps = 1000;
    first.list(limit, steps, packings);
    std::vector<double> costs;
    for (const sites::Packing& packing : packings) costs.push_back(packing.cost);
    return costs;
  };
  EXPECT_THAT(costs_below(100), testing::UnorderedElementsAre(10 - 8, 20 - 2 - 4, 20 - 1 - 4));
  EXPECT_THAT(costs_below(14.5), testing::UnorderedElementsAre(10 - 8, 20 - 2 - 4));
  EXPECT_EQ(first.cheapest(1000).cost, 10 - 8);
}

TEST(Partitioning, StopsListingWhereCountlessPackingsTie) {
  const std::vector<double> ones(100, 1);
  const sites::Network network = depots({{0, 60}, {0, 60}}, {1, 1}, ones).network();
  sites::SitePackings first(network, 0);
  first.price(ones);
  std::vector<sites::Packing> packings;
  std::int64_t steps = 100'000'000;
  first.list(1, steps, packings);
  EXPECT_EQ(packings.size(), sites::PartitioningTuning::kMostPackings);
}

// Each of 12 sites is filled exactly by its own 8 customers, whose lanes cost 1; others cost more.
TEST(Partitioning, FindsAPlantedPlanWhereNoCapacityIsSpare) {
  constexpr int kSites = 12;
  constexpr int kCustomers = 96;
  Random random({7});
  std::vector<double> demands;
  std::vector<sites::Site> sites(kSites, {0, 0});
  for (int customer = 0; customer < kCustomers; ++customer)
    sites[customer % kSites].capacity += demands.emplace_back(0.1 * (5 + random.below(40)));
  sites::Instance instance = depots(sites, std::vector<double>(kSites, 1), demands);
  for (int lane = 0; lane < kSites * kCustomers; ++lane) {
    if (lane % kSites != lane / kCustomers) instance.matrix[lane] += random.uniform();
  }
  EXPECT_EQ(sites::repartition(instance.network(), 2 * kCustomers, random, {}).cost, kCustomers);
}

}  // namespace
}  // namespace atta::test
