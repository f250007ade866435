#include <gmock/gmock.h>

#include "colonies/sites/bounds/bin_packing.hpp"
#include "colonies/sites/bounds/count_disjunction.hpp"
#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/moves/ejection_chains.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

using sites::SiteProblem;

class SiteBounds : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(LocationAndInventory, SiteBounds, testing::Bool());

TEST_P(SiteBounds, BranchAndBoundProvesWhatEnumerationFindsAndNoBoundExceedsIt) {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const SiteProblem small = small_sites(GetParam(), seed);
    const auto costs = enumerate_plans(small.instance());
    feasible += costs.empty() ? 0 : 1;
    for (const char* algorithm : {"colony", "exact"}) {
      SCOPED_TRACE(testing::Message() << algorithm << ' ' << seed);
      const auto colony = small.make_colony(with_algorithm(algorithm), {});
      for (bool done = false; !done && !colony->bound().infeasible();) {
        ASSERT_LE(colony->bound().value, costs.empty() ? kInfinity : costs.front() + 1e-7);
        done = colony->step({}).exhausted;
      }
      ASSERT_EQ(colony->bound().infeasible(), costs.empty());
      if (costs.empty()) continue;
      ASSERT_NEAR(colony->elite().best_cost(), costs.front(), 1e-7);
      EXPECT_TRUE(colony->bound().proves_optimal(colony->elite().best_cost()));
      EXPECT_EQ(small.evaluate(colony->elite().solutions().front()).cost,
                colony->elite().best_cost());
    }
  }
  EXPECT_THAT(feasible, testing::AllOf(testing::Gt(100), testing::Lt(275)));
}

TEST(Envelope, EveryLoadThatFitsHasAFacetThatCostsNoMore) {
  const auto holds = [](const sites::Facet& facet, const sites::Load& load) {
    return load.dot(facet.weights) <= facet.capacity &&
           load.dot(facet.side_weights) <= facet.capacity;
  };
  int fitting = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    auto network =
        (seed % 2 == 0
             ? awkward_sites(8, 40, true, seed)
             : inventory::generate({.order_cost = 1.0 + 4 * (seed % 5),
                                    .review_period = seed % 11 == 1 ? 0 : 1.0 + seed % 3,
                                    .stock_model = static_cast<sites::StockModel>(seed / 2 % 2)},
                                   8, 40, seed))
            .network();
    std::vector<sites::Envelope> bins = network.envelopes;
    make_bins(bins, network.sites, network.customers);
    if (seed >= 60) refine_envelopes(network.envelopes, network.sites, network.customers);
    Random random({seed});
    for (int trial = 0; trial < 1000; ++trial) {
      const int site = random.below(8);
      const double share = 0.5 * random.uniform();
      const double tilt = 4 * random.uniform() - 2;
      sites::Load load;
      double bulk = 0;
      for (int customer = 0; customer < 40; ++customer) {
        const sites::Load& own = network.customers[customer];
        if (random.uniform() > share * std::pow((own.variance + 1) / (own.demand + 1) / 2, tilt))
          continue;
        load = load + own;
        bulk += network.bulks[customer];
      }
      const sites::LoadCost stock = load_cost(network.sites[site], load, true);
      if (stock.excess > 0) continue;
      ++fitting;
      double least = kInfinity;
      for (const sites::Facet& facet : network.envelopes[site].facets) {
        if (!holds(facet, load) || load.dot(facet.fill_weights) < facet.least_fill) continue;
        least = std::min(least, facet.fixed_cost + load.dot(facet.rates));
      }
      ASSERT_LE(least, network.sites[site].fixed_cost + stock.cost + 1e-7) << seed;
      ASSERT_TRUE(std::ranges::any_of(bins[site].facets, [&](const sites::Facet& facet) {
        return holds(facet, load);
      })) << seed;
      ASSERT_LE(bulk, network.envelopes[site].most_bulk) << seed;
    }
  }
  EXPECT_GT(fitting, 20'000);
}

// A proved bound and a costed plan enclose the optimum.
TEST(Envelope, TheFineOnesCertifyThePapersBaseCaseWithinOnePercent) {
  const auto colony = search(
      SiteProblem(inventory::generate({.stock_model = sites::StockModel::kPaper}, 50, 100, 3)), {},
      5);
  EXPECT_GT(colony->bound().value, 0.99 * colony->elite().best_cost());
}

// Without limits, pooling all stock at one site is nearly always best, so the cheapest such plan is
// close to the optimum.
TEST(Lagrangian, TheFirstBoundIsCloseWhereCapacityNeverBinds) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    sites::Instance instance = inventory::generate({.fixed_cost = 0.1}, 30, 100, seed);
    for (sites::Site& site : instance.sites) {
      site.capacity *= 1000;
      site.stocking.max_order *= 1000;
    }
    const auto network = std::make_shared<const sites::Network>(instance.network());
    double pooled = kInfinity;
    for (int site = 0; site < 30; ++site)
      pooled = std::min(pooled, network->cost(sites::Assignment(100, site)));
    const double bound = sites::Preprocessing::of(network, 1, {}).root.bound;
    EXPECT_THAT(bound / pooled, testing::AllOf(testing::Gt(0.9), testing::Le(1))) << seed;
  }
}

TEST(BinPacking, NoPlanOpensFewerSitesAndMostCountsAreMet) {
  int feasible = 0;
  int met = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const sites::Instance instance = awkward_sites(4, 6, true, seed);
    const sites::Network network = instance.network();
    std::ptrdiff_t least = 5;
    for_each_plan(instance, [&](const sites::Assignment& plan) {
      if (cost_by_the_papers(instance, plan) < kInfinity)
        least = std::min(least, std::ranges::count(network.open_sites(plan), 1));
    });
    if (least == 5) continue;
    const int fewest = sites::fewest_sites(network, 0, 1, {});
    ASSERT_LE(fewest, least) << seed;
    ++feasible;
    met += fewest == least ? 1 : 0;
  }
  EXPECT_GT(feasible, 100);
  EXPECT_GT(met, 0.9 * feasible);
}

// A site is 3 to 5% of these plans' cost, so the gap is that small only if the count is settled. In
// the first, the bound must rule out one site fewer; in the others, a dive must do without one.
TEST(BinPacking, BoundAndPlanAgreeOnTheCountWhereSitesAreNearlyFull) {
  for (const std::uint64_t seed : {16, 1, 15}) {
    const SiteProblem problem(inventory::generate(
        {.review_period = 3, .stock_model = sites::StockModel::kPaper}, 60, 100, seed));
    const auto colony = search(problem, {}, 4);
    EXPECT_GT(colony->bound().value, 0.985 * colony->elite().best_cost()) << seed;
  }
}

TEST(CountDisjunction, ASplitAtAnyCountOfOpenSitesIsValidAndSomeRaiseIt) {
  int raised = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const sites::Instance instance = awkward_sites(4, 7, true, seed);
    const std::vector<double> costs = enumerate_plans(instance);
    if (costs.empty()) continue;
    const auto network = std::make_shared<const sites::Network>(instance.network());
    auto root = sites::Preprocessing::of(network, 1, {});
    root.refine(1, {});
    for (int fewer = 0; fewer < 4; ++fewer) {
      root.openness.assign(4, (fewer + 0.5) / 4);
      const double bound = sites::bound_by_count(*network, root, 1, {});
      EXPECT_GE(bound, root.root.bound);
      EXPECT_LE(bound, costs.front() + 1e-9) << seed << ", " << fewer;
      raised += bound > root.root.bound + 0.01 * costs.front() ? 1 : 0;
    }
  }
  EXPECT_GT(raised, 0);
}

}  // namespace
}  // namespace atta::test
