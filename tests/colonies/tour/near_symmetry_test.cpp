#include <gmock/gmock.h>

#include "colonies/core/search.hpp"
#include "colonies/tour/bounds/arc_pricing.hpp"
#include "colonies/tour/moves/eax.hpp"
#include "colonies/tour/moves/k_opt.hpp"
#include "colonies/tour/tuning.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

/// Tries every choice of predecessors.
tour::Length least_one_arborescence(const tour::Metric& metric,
                                    const std::vector<tour::Length>& penalties) {
  const int n = metric.size();
  tour::Length least = std::numeric_limits<tour::Length>::max();
  std::vector<int> predecessors(n);
  for (int code = 0; code < static_cast<int>(std::pow(n, n)); ++code) {
    for (int node = 0, rest = code; node < n; ++node, rest /= n) predecessors[node] = rest % n;
    bool is_rooted = predecessors[0] != 0;
    tour::Length length = 0;
    for (int node = 0; node < n && is_rooted; ++node) {
      int above = node;
      for (int step = 0; step < n && above != 0; ++step) above = predecessors[above];
      is_rooted = above == 0;
      if (is_rooted)
        length +=
            metric(predecessors[node], node) + penalties[predecessors[node]] - penalties[node];
    }
    if (is_rooted) least = std::min(least, length);
  }
  return least;
}

TEST(DirectedHeldKarp, PricingFindsTheShortestOneArborescenceAndNeverClaimsMore) {
  constexpr int kNodes = 6;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const tour::Metric metric(
        std::make_shared<tour::Instance>(seed % 2 == 0 ? random_matrix(kNodes, false, seed)
                                                       : random_roads(kNodes, seed)),
        1);
    Random random({seed});
    std::vector<tour::Length> penalties;
    std::vector<tour::Edge> arcs;
    for (int node = 0; node < kNodes; ++node) {
      penalties.push_back(metric.scaled(random.below(200) - 100));
      arcs.push_back({node, (node + 1) % kNodes});
    }
    const tour::Length least = least_one_arborescence(metric, penalties);
    tour::SparseDigraph graph(metric);
    while (!arcs.empty()) {
      graph.add(arcs);
      const tour::OneArborescence tree = graph.shortest(penalties);
      tour::Length length = 0;
      for (int node = 0; node < kNodes; ++node) {
        const int from = tree.predecessors[node];
        length += metric(from, node) + penalties[from] - penalties[node];
      }
      const auto prices = tour::price_arcs(metric, penalties, tree, 3, {}, 2).value();
      arcs = prices.missing;
      EXPECT_EQ(length, tree.bound);
      EXPECT_LE(prices.bound, least);
      EXPECT_TRUE(!arcs.empty() || tree.bound == least);
    }
  }
}

TEST(NearSymmetry, RoadsGetTheirOptimumAndABoundCloseBelowIt) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const tour::Instance roads =
        random_roads(15 + static_cast<int>(seed % 3), seed, seed % 2 == 0 ? 0 : 10);
    const double optimum = least_tour_cost(roads);
    const SearchResult result = search(tour::TourProblem(roads), {.iterations = 20});
    EXPECT_EQ(result.solutions.at(0).cost, optimum);
    EXPECT_THAT(result.bound.value,
                testing::AllOf(testing::Le(optimum), testing::Ge(0.97 * optimum)));
  }
}

// The children of random tours have many subtours, and those of good ones few.
TEST(NearSymmetry, MovesThatReversePredictTheirGainsExactly) {
  const auto by_gain = [](const tour::Change& change) { return static_cast<double>(change.gain); };
  for (const int one_way_in : {0, 30}) {
    const tour::Preprocessing preprocessing(
        std::make_shared<tour::Instance>(random_roads(120, 3, one_way_in)), 1, {});
    ASSERT_NE(preprocessing.two_way_lengths(), nullptr);
    const tour::Metric& metric = preprocessing.metric();
    tour::KOpt search(preprocessing);
    tour::Eax eax(preprocessing);
    Random random({1});
    int children = 0;
    for (int trial = 0; trial < 200; ++trial) {
      std::array<tour::Tour, 2> parents;
      for (tour::Tour& parent : parents) {
        std::vector<int> order = identity_order(120);
        random.shuffle(order);
        parent = {order, metric};
        if (trial % 5 == 0) search.optimise(parent, {});
        ASSERT_EQ(parent.length(), metric.tour_length(parent.order()));
      }
      const auto child = eax.cross(parents[0], parents[1], 10, by_gain, random, trial % 4);
      if (!child) continue;
      ++children;
      ASSERT_TRUE(tour::is_permutation(child->order(), 120));
      ASSERT_EQ(child->length(), metric.tour_length(child->order()));
      EXPECT_LT(child->length(), parents[0].length());
    }
    EXPECT_GT(children, 50);
  }
}

TEST(NearSymmetry, RandomArcsAreNotReversed) {
  const tour::Preprocessing preprocessing(
      std::make_shared<tour::Instance>(random_matrix(60, false, 1)), 1, {});
  EXPECT_FALSE(preprocessing.is_undirected());
}

}  // namespace
}  // namespace atta::test
