#include <gmock/gmock.h>

#include "colonies/network/bounds/whole_program.hpp"
#include "colonies/network/model/generator.hpp"
#include "colonies/network/model/linear_model.hpp"
#include "colonies/network/problem.hpp"
#include "colonies/network/search/bundled_colony.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

network::Instance split_company(int seed) {
  network::Instance instance = network::generate(
      {5, 24, 3, 3, network::Sourcing::kSplit, seed % 2 == 0, false, seed % 3 == 1}, seed);
  // Beside customers of the other kinds.
  instance.customers[0].sourcing = static_cast<network::Sourcing>(seed % 3);
  return instance;
}

std::unique_ptr<Colony> search_in_bundles(const network::NetworkProblem& problem) {
  auto colony = make_bundled_colony(problem.shared_network(), with_bundles(problem.network()),
                                    problem.resolve({.threads = 2}), {});
  run(*colony, 2);
  return colony;
}

double optimum_of(const network::NetworkProblem& problem) {
  return network::solve_whole({problem.shared_network(), {}}, {}, 100'000, {}).found.cost;
}

class SplitCompany : public testing::TestWithParam<int> {
 protected:
  network::NetworkProblem problem{split_company(GetParam())};
};

TEST_P(SplitCompany, DivisibleBundlesBoundItAsItsOwnDemandsDo) {
  const network::Preprocessing divided(problem.shared_network(), {},
                                       {.has_divisible_bundles = true});
  const network::Program own = formulate(problem.network());
  ASSERT_LT(divided.program.heads.size() - divided.program.first_order,
            own.heads.size() - own.first_order);
  const double relaxed =
      lp::Solver(linear_model_of(problem.network(), own), lp::Solver::kRelaxed).run().cost;
  EXPECT_GT(divided.root.bound, 0.997 * relaxed);
  EXPECT_LT(divided.root.bound, optimum_of(problem));
}

TEST_P(SplitCompany, ASearchInBundlesEndsNearItsOptimum) {
  const auto colony = search_in_bundles(problem);
  const Solution& best = colony->elite().solutions().front();
  const double optimum = optimum_of(problem);
  EXPECT_EQ(problem.evaluate(best).cost, best.cost);
  EXPECT_LE(colony->bound().value, optimum * (1 + 1e-7));
  EXPECT_THAT(best.cost,
              testing::AllOf(testing::Ge(optimum * (1 - 1e-7)), testing::Le(1.02 * optimum)));
}

INSTANTIATE_TEST_SUITE_P(Seeds, SplitCompany, testing::Range(0, 6));

TEST(Bundles, GiveWayWhereNoSiteHasAllProducts) {
  network::Instance instance = split_company(3);
  for (int site = 0; site < instance.site_count(); ++site) {
    if (instance.sites[site].kind == instance.sites.back().kind)
      instance.handlings.push_back({.site = site, .product = site % 3, .capacity = 0});
  }
  for (network::Site& site : instance.sites) site.capacity *= 3;
  const network::NetworkProblem problem(instance);
  const double optimum = optimum_of(problem);
  ASSERT_LT(optimum, kInfinity);
  EXPECT_LE(search_in_bundles(problem)->elite().best_cost(), 1.02 * optimum);
}

// Three customers of equal size fill two depots exactly, so one of them must be split.
TEST(Bundles, ThatDoNotFitTheSitesLeaveAPlanAllTheSame) {
  network::Instance instance = network::generate({2, 3, 2, 4}, 1);
  for (network::Demand& demand : instance.demands) demand.quantity = 10;
  for (network::Product& product : instance.products) product.weight = 1;
  const double load = 10.0 * static_cast<double>(instance.demands.size()) / 4;
  for (network::Site& site : instance.sites) {
    site.capacity = site.kind == instance.sites.back().kind ? load / 2 : kInfinity;
    site.make_capacity = kInfinity;
  }
  const network::NetworkProblem problem(instance);
  for (network::Customer& customer : instance.customers)
    customer.sourcing = network::Sourcing::kSingle;
  const network::NetworkProblem bundled(instance);
  ASSERT_EQ(optimum_of(bundled), kInfinity);
  const auto colony = make_bundled_colony(problem.shared_network(), bundled.shared_network(),
                                          problem.resolve({}), {});
  run(*colony, 1);
  EXPECT_FALSE(colony->bound().infeasible());
  ASSERT_FALSE(colony->elite().solutions().empty());
  EXPECT_THAT(problem.evaluate(colony->elite().solutions().front()).violations, testing::IsEmpty());
}

}  // namespace
}  // namespace atta::test
