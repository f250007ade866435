#include <gmock/gmock.h>

#include "colonies/core/vector_kernels.hpp"
#include "colonies/inventory/generator.hpp"
#include "colonies/location/generator.hpp"
#include "colonies/sites/design.hpp"
#include "colonies/sites/site_colony.hpp"
#include "tests/support/search.hpp"
#include "tests/support/sites.hpp"

namespace atta::test {
namespace {

using sites::SiteProblem;

class SmallSites : public testing::TestWithParam<bool> {
 protected:
  SiteProblem problem(std::uint64_t seed) const {
    return SiteProblem(awkward_sites(1 + static_cast<int>(seed % 5),
                                     1 + static_cast<int>(seed / 5 % (GetParam() ? 6 : 7)),
                                     GetParam(), seed));
  }
};

TEST_P(SmallSites, TheDefaultAndExactFindWhatEnumerationDoesAndNoBoundExceedsIt) {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const SiteProblem small = problem(seed);
    const auto costs = enumerate_plans(small.network());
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
  EXPECT_THAT(feasible, testing::AllOf(testing::Gt(200), testing::Lt(550)));
}

TEST_P(SmallSites, KeepGivesTheKBestPlans) {
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const SiteProblem small = problem(seed);
    auto expected = enumerate_plans(small.network());
    expected.resize(std::min<std::size_t>(expected.size(), 5));
    const auto colony = small.make_colony({.keep = 5}, {});
    while (!colony->bound().infeasible() && !colony->step({}).exhausted) {
    }
    std::vector<double> costs;
    for (const Solution& solution : colony->elite().solutions()) costs.push_back(solution.cost);
    EXPECT_THAT(costs, testing::Pointwise(testing::DoubleNear(1e-7), expected)) << seed;
  }
}

TEST_P(SmallSites, EveryMovePredictsItsChangeExactly) {
  int moves = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const auto network = awkward_sites(6, 14, GetParam(), seed).network();
    Random random({seed});
    auto design = sites::Design::at_random(network, random);
    for (int trial = 0; design && trial < 100; ++trial) {
      const int customer = random.below(14);
      const int site = random.below(network.site_count());
      if (site == design->site_of(customer)) continue;
      sites::Assignment moved = design->plan().choices;
      moved[customer] = site;
      const double change = design->change(customer, site);
      ASSERT_EQ(change == kInfinity, network.cost(moved) == kInfinity);
      if (change == kInfinity) continue;
      EXPECT_NEAR(design->plan().cost + change, network.cost(moved), 1e-8);
      design->move(customer, site);
    }

    sites::Relaxation relaxation;
    relaxation.bind(network);
    sites::Branch branch = relaxation.root();
    relaxation.ascend(branch, {.iterations = 5}, {});
    sites::Reassignment search;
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

INSTANTIATE_TEST_SUITE_P(LocationAndInventory, SmallSites, testing::Bool());

TEST(Envelope, EveryLoadThatFitsHasAFacetThatCostsNoMore) {
  int fitting = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const auto network =
        (seed % 2 == 0 ? awkward_sites(8, 40, true, seed)
                       : inventory::generate({.review_period = 1.0 + seed % 3}, 8, 40, seed))
            .network();
    Random random({seed});
    for (int trial = 0; trial < 3000; ++trial) {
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
      const sites::Burden stock = burden(network.sites[site], load, true);
      if (stock.excess > 0) continue;
      ++fitting;
      double least = kInfinity;
      for (const sites::Facet& facet : network.envelopes[site].facets) {
        if (load.dot(facet.weights) > facet.capacity || load.demand < facet.least_demand) continue;
        least = std::min(least, facet.fixed_cost + load.dot(facet.rates));
      }
      ASSERT_LE(least, network.sites[site].fixed_cost + stock.cost + 1e-7) << seed;
      ASSERT_LE(bulk, network.envelopes[site].most_bulk) << seed;
    }
  }
  EXPECT_GT(fitting, 30'000);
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
  TrailShares trails{90, 40, {}, std::vector(90 * 40, 0.01F)};
  for (int customer = 0; customer < 90; ++customer)
    trails.shares[trails.cell(customer, good.choices[customer])] = 0.61F;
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
