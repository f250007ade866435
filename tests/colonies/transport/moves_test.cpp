#include <gmock/gmock.h>

#include "colonies/transport/bounds/network_simplex.hpp"
#include "colonies/transport/model/audit.hpp"
#include "colonies/transport/moves/annealing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

using transport::TransportProblem;

TEST(Transport, EveryPivotPredictsItsChangeAndKeepsThePlanFeasible) {
  int moves = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    auto instance = awkward_transport(4, seed % 2 * 5, 9, 6, seed);
    if (seed % 4 < 2) instance.lane_capacities.assign(instance.lanes.size(), 3);
    const TransportProblem problem(instance);
    const auto& network = problem.network();
    transport::NetworkSimplex simplex(network);
    if (!simplex.solve()) continue;
    transport::Flows plan = simplex.flows();
    const transport::BasisFormat format(network);
    const transport::SiteLimits limits(network, std::vector(network.senders(), Status::kOpen),
                                       kInfinity);
    transport::StoredBasis stored = format.load(plan, {}, limits);
    const transport::Basis tree = format.view(stored);
    Random random({seed});
    for (int trial = 0; trial < 500; ++trial) {
      const auto arc =
          format.pivot_arc(random.below(static_cast<int>(network.arcs().size())), limits);
      if (tree.contains(arc)) continue;
      const transport::Pivot pivot = tree.evaluate(arc);
      const double predicted = network.cost(plan) + pivot.change;
      tree.apply(arc, pivot);
      plan = format.flows(stored, limits);
      ASSERT_EQ(network.to_solution(plan).cost, predicted) << seed;
      moves += pivot.amount > 0 ? 1 : 0;
    }
    const transport::StoredBasis again = format.load(plan, stored.links(), limits);
    EXPECT_EQ(again.links(), stored.links());
    EXPECT_EQ(again.full, stored.full);
  }
  EXPECT_GT(moves, 2000);
}

}  // namespace
}  // namespace atta::test
