#include <gmock/gmock.h>

#include <set>

#include "src/islands/rules.hpp"
#include "src/islands/topology.hpp"
#include "src/islands/trace.hpp"

namespace atta::test {
namespace {

TEST(Topology, NeighboursAreAsNamed) {
  EXPECT_THAT(receivers_of(4, 5, Topology::kRing), testing::ElementsAre(0));
  EXPECT_THAT(receivers_of(5, 8, Topology::kHypercube), testing::ElementsAre(1, 4, 7));
  EXPECT_THAT(receivers_of(5, 6, Topology::kHypercube), testing::ElementsAre(1, 4));
  EXPECT_THAT(senders_to(1, 3, Topology::kAll), testing::ElementsAre(0, 2));
}

TEST(Topology, NewsFromAnyRankReachesAllAtAnyRankCount) {
  for (const Topology topology : {Topology::kRing, Topology::kHypercube, Topology::kAll}) {
    for (int ranks = 1; ranks <= 20; ++ranks) {
      std::set<int> reached{ranks - 1};
      for (int round = 0; round < ranks; ++round) {
        for (const int rank : std::set(reached)) {
          for (const int next : receivers_of(rank, ranks, topology)) {
            EXPECT_THAT(senders_to(next, ranks, topology), testing::Contains(rank));
            reached.insert(next);
          }
        }
      }
      EXPECT_EQ(reached.size(), ranks);
    }
  }
}

TEST(Exchange, ByDefaultTrailsTravelOnlyOnATimedRingAndIfTheyAreWorthIt) {
  ExchangeRules rules;
  EXPECT_TRUE(rules.carries_best());
  EXPECT_FALSE(rules.carries_trails(true));
  rules.period = {0, 1};
  EXPECT_TRUE(rules.carries_trails(true));
  EXPECT_FALSE(rules.carries_trails(false));
  rules.topology = Topology::kAll;
  EXPECT_FALSE(rules.carries_trails(true));
}

TEST(Trace, StaysBoundedAndKeepsEveryImprovement) {
  Trace trace(100);
  for (int iteration = 1; iteration <= 10'000; ++iteration) {
    const double best = iteration < 777 ? 2 : 1;
    if (trace.wants(iteration, best)) trace.add({iteration, 0, best, best, 0});
  }
  EXPECT_THAT(trace.rows().size(), testing::AllOf(testing::Ge(50), testing::Le(103)));
  EXPECT_THAT(trace.rows(), testing::Contains(testing::Field(&io::TraceRow::iteration, 777)));
}

}  // namespace
}  // namespace atta::test
