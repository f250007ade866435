#include <gmock/gmock.h>

#include "colonies/tour/bounds/one_tree.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/bounds/subtour_branching.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using testing::HasSubstr;

Bound bound_of(const tour::Instance& instance, const Deadline& deadline = {}) {
  return tour::Preprocessing(std::make_shared<tour::Instance>(instance), 1, deadline).bound();
}

TEST(TourBound, TheAssignmentBoundIsTheCheapestDerangement) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto instance = std::make_shared<tour::Instance>(random_matrix(7, false, seed));
    double least = kInfinity;
    std::vector<int> next = identity_order(7);
    do {
      double cost = 0;
      for (int from = 0; from < 7; ++from) {
        cost += from == next[from] ? kInfinity : instance->cost(from, next[from]);
      }
      least = std::min(least, cost);
    } while (std::next_permutation(next.begin(), next.end()));
    const tour::Metric metric(instance, 1);
    EXPECT_EQ(metric.least_cost(*tour::solve_assignment(metric, {}).bound), least);
  }
}

TEST(TourBound, BranchingOnSubtoursProvesTheOptimumOfUnrelatedCosts) {
  int mended = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const tour::Instance full = random_matrix(14, false, seed);
    const auto instance = std::make_shared<tour::Instance>(matrix_instance(14, [&](int a, int b) {
      const bool is_missing = seed % 3 == 1 && b != (a + 1) % 14 && full.cost(a, b) > 300;
      return is_missing ? kInfinity : std::floor(full.cost(a, b) / (seed % 3 == 2 ? 100 : 1));
    }));
    const double optimum = least_tour_cost(*instance);
    const tour::Metric metric(instance, 1);
    const tour::Relaxation assignment = tour::solve_assignment(metric, {});
    const auto [order, bound] = tour::branch_on_subtours(metric, assignment, {});
    EXPECT_THAT(order, testing::UnorderedElementsAreArray(identity_order(14)));
    EXPECT_EQ(instance->tour_cost(order), optimum) << seed;
    EXPECT_EQ(metric.least_cost(bound), optimum) << seed;
    mended += instance->tour_cost(assignment.tour) > optimum ? 1 : 0;
  }
  EXPECT_GT(mended, 10);
}

// Two towns of 30 nodes. An arc costs 0 to the next node of its town, 1 to another there, and 1,000
// to the other town, but for two of 500. With those a tour costs 1,000 and at most 6 more. Each
// node's cheapest arcs stay in its town, so the search never sees them.
TEST(TourBound, BranchingOnSubtoursAllowsForTheArcsThatItLeavesOut) {
  const auto instance = std::make_shared<tour::Instance>(matrix_instance(60, [](int a, int b) {
    if (a / 30 == b / 30) return (a + 1) % 30 == b % 30 ? 0 : 1;
    return (a == 0 && b == 30) || (a == 45 && b == 10) ? 500 : 1000;
  }));
  const tour::Metric metric(instance, 1);
  const auto [order, bound] =
      tour::branch_on_subtours(metric, tour::solve_assignment(metric, {}), {});
  EXPECT_GT(instance->tour_cost(order), 1006);
  EXPECT_LE(metric.least_cost(bound), 1006);
}

// The cycles (0, 1), (2, …, 27) and (28, 29) cost nothing. The arcs 0→27, 26→29 and 28→1 join them
// for 4. Node 0 has 25 arcs of cost 1 that hide the first, so a search that ends proves only 1.
TEST(TourBound, AFinishedBranchingProvesNoMoreThanTheCheapestArcThatItLeftOut) {
  const auto instance = std::make_shared<tour::Instance>(matrix_instance(30, [](int a, int b) {
    const int next = a < 2 || a > 27 ? a ^ 1 : a == 27 ? 2 : a + 1;
    if (b == next) return 0;
    if (a == 0 && b <= 27) return b == 27 ? 2 : 1;
    return (a == 26 && b == 29) || (a == 28 && b == 1) ? 1 : 1000;
  }));
  const tour::Metric metric(instance, 1);
  const auto [order, bound] =
      tour::branch_on_subtours(metric, tour::solve_assignment(metric, {}), {});
  EXPECT_GT(instance->tour_cost(order), 4);
  EXPECT_EQ(metric.least_cost(bound), 1);
}

TEST(TourBound, NeverExceedsTheOptimumEvenWhenCutShort) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    for (const auto& instance :
         {random_matrix(14, false, seed), random_matrix(14, true, seed), random_points(14, seed),
          random_points(14, seed, DistanceRule::kPlane),
          random_points(14, seed, DistanceRule::kGreatCircle)}) {
      const double optimum = least_tour_cost(instance);
      EXPECT_LE(bound_of(instance).value, optimum + 1e-9);
      EXPECT_LE(bound_of(instance, Deadline({}, 0)).value, optimum + 1e-9);
      if (instance.geometry()) {
        EXPECT_GT(bound_of(instance).value, 0.95 * optimum);
      }
    }
  }
}

// Points on a line: the Held-Karp bound is twice its length, and a plain 1-tree about half of that.
TEST(TourBound, HeldKarpReachesTwiceTheLengthOfALine) {
  std::vector<Point> points(30);
  for (int node = 0; node < 30; ++node) points[node] = {10.0 * node, 0, 0};
  const tour::Instance line(tour::Nodes::numbered(30), Geometry(DistanceRule::kEuclidean, points));
  EXPECT_THAT(bound_of(line).value, testing::AllOf(testing::Ge(570), testing::Le(580)));
}

TEST(TourBound, TheSpatialIndexFindsTheSameOneTreeAndNeighboursAsAScan) {
  for (const auto rule :
       {DistanceRule::kEuclidean, DistanceRule::kManhattan, DistanceRule::kMaximum,
        DistanceRule::kAtt, DistanceRule::kCeiling, DistanceRule::kGreatCircle}) {
    const tour::Metric metric(std::make_shared<tour::Instance>(random_points(300, 2, rule)), 1);
    const tour::KdTree tree(metric.instance());
    std::vector<tour::Length> penalties(300);
    for (int node = 0; node < 300; ++node) penalties[node] = metric.scaled(node * 37 % 50 - 25);
    EXPECT_EQ(tour::shortest_one_tree(metric, &tree, penalties, {})->bound,
              tour::shortest_one_tree(metric, nullptr, penalties, {})->bound);
    EXPECT_EQ(tour::shortest_one_tree(metric, &tree, penalties, {}, 3)->edges,
              tour::shortest_one_tree(metric, &tree, penalties, {})->edges);

    const auto found = tour::Proximity(metric).nearest(5, 1);
    const auto scanned = tour::shortest_arcs(metric, 5, 1);
    for (int node = 0; node < 300; ++node) {
      EXPECT_EQ(metric(node, found.of(node)[4]), metric(node, scanned.of(node)[4]));
    }
  }
}

std::string obstacle_in(int n, const std::function<bool(int, int)>& has_arc) {
  return bound_of(matrix_instance(n, [&](int a, int b) { return has_arc(a, b) ? 1 : kInfinity; }))
      .infeasibility;
}

TEST(TourBound, ExplainsWhyNoTourExists) {
  EXPECT_THAT(obstacle_in(40, [](int from, int) { return from != 6; }), HasSubstr("'7'"));
  EXPECT_THAT(obstacle_in(40, [](int, int to) { return to != 8; }), HasSubstr("'9'"));
  EXPECT_NE(obstacle_in(40, [](int a, int b) { return a / 20 == b / 20; }), "");
  EXPECT_THAT(obstacle_in(41, [](int a, int b) { return (a - 20) * (b - 20) >= 0; }),
              HasSubstr("'21'"));
  // Arcs join only unequal sides, so a tour would have to alternate.
  EXPECT_NE(obstacle_in(41, [](int a, int b) { return (a < 20) != (b < 20); }), "");
}

TEST(TourBound, ProvesThatThePetersenGraphHasNoTour) {
  const auto joined = [](int a, int b) {
    if (a / 5 != b / 5) return a % 5 == b % 5;
    const int gap = std::abs(a - b);
    return a < 5 ? gap == 1 || gap == 4 : gap == 2 || gap == 3;
  };
  EXPECT_NE(obstacle_in(10, joined), "");
}

// The points give the ascent edges between clusters by their quadrants. A matrix has none.
TEST(TourBound, AMatrixOfFarClustersIsBoundedAsWellAsItsPoints) {
  constexpr int kNodes = 400;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random({seed});
    std::vector<Point> points(kNodes);
    for (int node = 0; node < kNodes; ++node) {
      const Point town = node < 12 ? Point{1e5 * random.uniform(), 1e5 * random.uniform(), 0}
                                   : points[random.below(1 + random.below(12))];
      points[node] = {town[0] + 4e3 * random.uniform(), town[1] + 4e3 * random.uniform(), 0};
    }
    const tour::Instance plane(tour::Nodes::numbered(kNodes), {DistanceRule::kEuclidean, points});
    const auto matrix = matrix_instance(kNodes, [&](int a, int b) { return plane.cost(a, b); });
    EXPECT_GT(bound_of(matrix).value, 0.99 * bound_of(plane).value) << seed;
  }
}

}  // namespace
}  // namespace atta::test
