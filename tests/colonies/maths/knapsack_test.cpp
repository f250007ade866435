#include <gtest/gtest.h>

#include "colonies/core/random.hpp"
#include "colonies/maths/knapsack.hpp"

namespace atta::test {
namespace {

TEST(Knapsack, FindsTheBestSubsetAndBoundsItWhenCutShort) {
  Random random({1});
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Knapsack::Item> items;
    for (int id = 0; id < trial % 11; ++id)
      items.push_back({1.0 + random.below(30), 1.0 * random.below(20), id});
    const double capacity = random.below(60);
    double best = 0;
    for (unsigned subset = 0; subset < 1U << items.size(); ++subset) {
      double profit = 0;
      double weight = 0;
      for (const auto& item : items) {
        profit += (subset >> item.id & 1) * item.profit;
        weight += (subset >> item.id & 1) * item.weight;
      }
      if (weight <= capacity) best = std::max(best, profit);
    }
    EXPECT_GE(Knapsack().solve(items, capacity, 2).bound, best - 1e-9);
    EXPECT_EQ(Knapsack().solve(items, capacity, 100'000).bound, best);
    for (const auto& item : items) best -= item.packed ? item.profit : 0;
    EXPECT_EQ(best, 0);
  }
}

TEST(Knapsack, AgreesWithDynamicProgrammingWhenFewOfManyItemsFit) {
  Random random({2});
  for (int capacity = 0; capacity < 900; capacity += 13) {
    std::vector<Knapsack::Item> items;
    std::vector<double> most(capacity + 1);
    for (int id = 0; id < 400; ++id) {
      const int weight = 5 + random.below(20);
      items.push_back({1.0 + random.below(1000), 1.0 * weight, id});
      for (int room = capacity; room >= weight; --room)
        most[room] = std::max(most[room], most[room - weight] + items.back().profit);
    }
    const auto exact = Knapsack().solve(items, capacity, 10'000'000);
    EXPECT_EQ(exact.bound, most.back());
    random.shuffle(items);
    const auto brief = Knapsack().solve(items, capacity, 20);
    EXPECT_EQ(brief.linear_bound, exact.linear_bound);
    EXPECT_GE(brief.bound, most.back());
  }
}

}  // namespace
}  // namespace atta::test
