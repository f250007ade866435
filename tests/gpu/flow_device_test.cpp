#include <gmock/gmock.h>

#include "colonies/core/mirrored_trails.hpp"
#include "colonies/purchasing/scouts.hpp"
#include "colonies/transport/generator.hpp"
#include "colonies/transport/scouts.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

class ScoutSize : public testing::TestWithParam<int> {
 protected:
  /// Some trails stronger than others, on both back ends.
  static void lay_some(MirroredTrails& trails, TrailStore& device) {
    trails.mirror_to(device);
    std::vector<std::int32_t> users(trails.table().cells());
    for (std::size_t cell = 0; cell < users.size(); ++cell)
      users[cell] = static_cast<int>(cell % 3);
    trails.follow(users, 2, 0.5, 0.1F);
    EXPECT_TRUE(device.read().shares() == trails.read().shares());
  }

  Parameters parameters_{.scouts = 6};
};

TEST_P(ScoutSize, TransportScoutsBuildAndCostThePlansThatTheHostDoes) {
  const int n = GetParam();
  for (const auto& instance :
       {transport::generate(n, 0, n, false, 1), transport::generate(3, n, n, true, 1),
        awkward_transport(n, n, n, 9, 2)}) {
    const transport::TransportProblem problem(instance);
    const transport::LaneTable table(problem.network(), 0,
                                     std::vector<double>(instance.lanes.size()));
    const auto heuristic = [&](int row, int sender) {
      return table.lanes()[table.cell(sender, row + instance.plants)] < 0 ? 0 : 1.0 + sender % 5;
    };
    MirroredTrails trails({Trails(table.choices(), 1), heuristic, 1, 2, 1}, 1);
    const auto scouts = transport::make_scouts(table, trails.attraction(), parameters_);
    lay_some(trails, scouts->trails());
    Solution best;
    for (int scout = 0; scout < *parameters_.scouts; ++scout) {
      Random random(parameters_.scout_key(4).after(scout));
      const auto flows = table.build(trails.attraction(), random);
      if (flows && problem.network().cost(*flows) < best.cost)
        best = problem.network().to_solution(*flows);
    }
    scouts->send(4);
    const auto found = scouts->collect();
    EXPECT_EQ(found ? problem.network().to_solution(found->flows) : Solution(), best);
    EXPECT_EQ(found ? found->cost : kInfinity, best.cost);
  }
}

TEST_P(ScoutSize, PurchasingScoutsDrawAndCostTheListsThatTheHostDoes) {
  auto instance = awkward_market(GetParam(), GetParam(), true, 4);
  instance.orders[1].funds = 1000;
  for (auto& item : instance.items) item.order = 1;
  const purchasing::Market market(instance);
  const purchasing::Buyer buyer(market);
  const purchasing::Errand errand = buyer.errand(1, 0.9);
  MirroredTrails trails(
      {Trails(ChoiceTable::complete(16, GetParam()), 1),
       [&](int, int supplier) { return buyer.appeal(errand, supplier); }, 1, 1, 1},
      1);
  const auto scouts = purchasing::make_scouts(buyer, trails.attraction(), parameters_);
  lay_some(trails, scouts->trails());
  std::set<std::pair<purchasing::Cents, std::vector<int>>> expected;
  for (int scout = 0; scout < *parameters_.scouts; ++scout) {
    Random random(parameters_.scout_key(4).after(scout));
    const auto list = buyer.draw(errand, trails.attraction(), random);
    expected.emplace(buyer.saving(errand, list.suppliers), list.suppliers);
  }
  scouts->send(errand, 4);
  decltype(expected) found;
  for (const auto& list : scouts->collect()) found.emplace(list.saving, list.suppliers);
  EXPECT_EQ(found, expected);
}

INSTANTIATE_TEST_SUITE_P(All, ScoutSize, testing::Values(1, 31, 32, 33, 70),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace atta::test
