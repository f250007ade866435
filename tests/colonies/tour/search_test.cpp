#include <gmock/gmock.h>

#include "colonies/tour/model/generator.hpp"
#include "colonies/tour/model/tour.hpp"
#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using tour::TourProblem;

class TourAlgorithm : public testing::TestWithParam<std::string> {
 protected:
  /// The best cost, after checking that the solution is what it claims to be.
  double solve(const tour::Instance& instance, int iterations = 60) const {
    const TourProblem problem(instance);
    Parameters parameters = parameters_;
    parameters.local_search = true;
    parameters.q0 = 0.3;
    const auto colony = search(problem, parameters, iterations);
    for (const Solution& solution : colony->elite().solutions()) {
      const Evaluation evaluation = problem.evaluate(solution);
      EXPECT_THAT(evaluation.violations, testing::IsEmpty());
      EXPECT_EQ(evaluation.cost, solution.cost);
      EXPECT_LE(colony->bound().value, solution.cost + 1e-9);
    }
    return colony->elite().best_cost();
  }

  Parameters parameters_ = with_algorithm(GetParam());
};

TEST_P(TourAlgorithm, SolvesOneTwoAndThreeNodes) {
  const auto cost = [](int from, int to) { return 10 * from + to * to; };
  EXPECT_EQ(solve(matrix_instance(1, cost)), 0);
  EXPECT_EQ(solve(matrix_instance(2, cost)), 11);
  EXPECT_EQ(solve(matrix_instance(3, [](int a, int b) { return b == (a + 2) % 3 ? 1 : 5; })), 3);
  for (int n = 1; n <= 3; ++n) {
    EXPECT_EQ(solve(random_points(n, 1)), enumerate_tours(random_points(n, 1)).front());
  }
}

TEST_P(TourAlgorithm, FindsTheOptimumOfSmallInstances) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    for (const auto& instance : {random_matrix(14, false, seed), random_matrix(14, true, seed),
                                 tour::generate(14, tour::Heterogeneity::kHigh, seed)}) {
      EXPECT_NEAR(solve(instance), least_tour_cost(instance), 1e-9) << seed;
    }
  }
}

TEST_P(TourAlgorithm, TakesDuplicatePoints) {
  std::vector<Point> points(40);
  for (int node = 0; node < 40; ++node)
    points[node] = {30.0 * (node % 2), node % 4 < 2 ? 0. : 40., 0};
  EXPECT_EQ(solve({tour::Nodes::numbered(40), {DistanceRule::kEuclidean, points}}, 3), 140);
  points.assign(40, {5, 5, 0});
  EXPECT_EQ(solve({tour::Nodes::numbered(40), {DistanceRule::kPlane, points}}, 3), 0);
}

TEST_P(TourAlgorithm, CrowdsOfTwinsCostNoMoreThanOneOfEach) {
  const auto places = random_points(12, 6, DistanceRule::kPlane);
  std::vector<Point> points(600);
  for (int node = 0; node < 600; ++node) points[node] = places.geometry()->points()[node % 12];
  EXPECT_NEAR(solve({tour::Nodes::numbered(600), {DistanceRule::kPlane, points}}, 3),
              least_tour_cost(places), 1e-9);
}

TEST_P(TourAlgorithm, TakesZeroNegativeAndFractionalCosts) {
  EXPECT_EQ(solve(matrix_instance(20, [](int, int) { return 0; })), 0);
  const auto base = random_matrix(14, false, 3);
  const double optimum = least_tour_cost(base);
  EXPECT_EQ(solve(matrix_instance(14, [&](int a, int b) { return base.cost(a, b) - 700; })),
            optimum - 14 * 700);
  EXPECT_NEAR(solve(matrix_instance(14, [&](int a, int b) { return base.cost(a, b) / 7e6; })),
              optimum / 7e6, 1e-18);
}

TEST_P(TourAlgorithm, AvoidsForbiddenArcs) {
  for (const bool symmetric : {false, true}) {
    const auto base = random_matrix(17, symmetric, 4);
    const auto sparse = matrix_instance(17, [&](int a, int b) {
      const bool on_ring = std::abs(a - b) == 1 || std::abs(a - b) == 16;
      return on_ring || base.cost(a, b) > 800 ? base.cost(a, b) : kInfinity;
    });
    EXPECT_EQ(solve(sparse), least_tour_cost(sparse));
  }
}

// Node 0 is by far the nearest to all, so once it is visited every open weight underflows. The
// nearest-neighbour rule, which a huge β amounts to, then follows the circle, which is optimal.
TEST_P(TourAlgorithm, TakesABetaThatUnderflowsEveryWeight) {
  const TourProblem circle(matrix_instance(
      30, [](int a, int b) { return b == 0 ? 1 : 1e6 * std::pow(2, (b - a + 29) % 30 / 2.0); }));
  const auto best_ant = [&](double beta) {
    const Deadline no_time_for_bounds({}, 0);
    const auto colony = circle.make_colony({.algorithm = GetParam(),
                                            .ants = 300,
                                            .beta = beta,
                                            .q0 = 0,
                                            .candidates = 0,
                                            .population = 300,
                                            .local_search = false},
                                           no_time_for_bounds);
    EXPECT_THAT(colony->elite().solutions(), testing::IsEmpty());
    return colony->step({}).best_cost;
  };
  EXPECT_EQ(best_ant(5000), 29e6 + 1);
  EXPECT_GT(best_ant(0), 29e6 + 1);
}

TEST_P(TourAlgorithm, ThreadsChangeNothing) {
  for (const auto& instance : {random_points(150, 1), random_matrix(90, false, 1)}) {
    for (const int candidates : {0, 10}) {
      const TourProblem problem(instance);
      parameters_.keep = 3;
      parameters_.candidates = candidates;
      parameters_.threads = 1;
      const auto alone = search(problem, parameters_, 12);
      parameters_.threads = 3;
      const auto together = search(problem, parameters_, 12);
      EXPECT_EQ(alone->elite().solutions(), together->elite().solutions());
      EXPECT_EQ(alone->trail_shares(), together->trail_shares());
    }
  }
}

TEST_P(TourAlgorithm, ALoadedColonyContinuesExactly) {
  const TourProblem problem(random_points(120, 2));
  parameters_.keep = 2;
  const auto original = search(problem, parameters_, 5);
  const auto copy = problem.make_colony(parameters_, {});
  copy->load(original->save());
  EXPECT_EQ(run(*copy, 30), run(*original, 30));
  EXPECT_EQ(copy->save(), original->save());
}

TEST_P(TourAlgorithm, IsNeverWorseThanWhatItWasOffered) {
  const TourProblem problem(random_points(200, 3));
  const Solution good = search(problem, {}, 20)->elite().solutions().front();
  parameters_.local_search = false;
  const auto colony = problem.make_colony(parameters_, {});
  EXPECT_TRUE(colony->offer({0, good.choices}));
  EXPECT_EQ(colony->elite().best_cost(), good.cost);
  run(*colony, 3);
  EXPECT_LE(colony->elite().best_cost(), good.cost);
}

TEST_P(TourAlgorithm, PastTheDeadlineItStillBuildsATour) {
  const Deadline passed({}, 0);
  const auto colony = TourProblem(random_points(500, 3)).make_colony(parameters_, passed);
  EXPECT_GE(colony->step(passed).ants, 1);
  EXPECT_TRUE(tour::is_permutation(colony->elite().solutions().at(0).choices, 500));
}

INSTANTIATE_TEST_SUITE_P(All, TourAlgorithm, testing::Values("colony", "as", "mmas", "acs"),
                         [](const auto& test) { return test.param; });

TEST(TourColony, ALargeOneContinuesExactlyFromAStallWithSmallGains) {
  const TourProblem problem(random_points(4000, 2, DistanceRule::kPlane));
  const auto original = search(problem, {.population = 4}, 12);
  const auto copy = problem.make_colony({.population = 4}, {});
  for (int round = 0; round < 8; ++round) {
    copy->load(original->save());
    EXPECT_EQ(run(*copy, 4), run(*original, 4));
    EXPECT_EQ(copy->save(), original->save());
  }
}

TEST(TourColony, KeepsTheKBestTours) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const auto instance = random_matrix(8, seed % 2 == 0, seed);
    Parameters parameters;
    parameters.keep = 6;
    const auto colony = search(TourProblem(instance), parameters, 100);
    std::vector<double> costs;
    for (const Solution& solution : colony->elite().solutions()) costs.push_back(solution.cost);
    std::vector<double> expected = enumerate_tours(instance);
    expected.resize(6);
    EXPECT_EQ(costs, expected) << seed;
  }
}

TEST(TourColony, FollowingTrailsTakesTheTourThatTheyPointTo) {
  constexpr int kNodes = 40;
  const auto cost = [](int a, int b) { return b == (a + 1) % kNodes ? 1 : 2 + (a * b) % 5; };
  const auto symmetric = [&](int a, int b) { return std::min(cost(a, b), cost(b, a)); };
  // A passed deadline leaves the colony without a bound's tour, and with just the one offered.
  const auto colony = TourProblem(matrix_instance(kNodes, symmetric))
                          .make_colony({.local_search = false}, Deadline({}, 0));
  Solution poor;
  TrailMatrix ring{kNodes, 1};
  for (int node = 0; node < kNodes; ++node) {
    poor.choices.push_back(node * 7 % kNodes);
    ring.targets.push_back((node + 1) % kNodes);
    ring.levels.push_back(1);
  }
  colony->offer(poor);
  ASSERT_GT(colony->elite().best_cost(), kNodes);
  colony->follow_trails(ring, {});
  EXPECT_EQ(colony->elite().best_cost(), kNodes);
}

}  // namespace
}  // namespace atta::test
