#include <gmock/gmock.h>

#include "colonies/network/bounds/whole_program.hpp"
#include "colonies/network/model/audit.hpp"
#include "colonies/network/model/generator.hpp"
#include "colonies/network/moves/recombination.hpp"
#include "colonies/network/search/site_ant.hpp"

namespace atta::test {
namespace {

class SmallNetwork : public testing::TestWithParam<int> {
 protected:
  static std::shared_ptr<const network::Network> drawn(int seed) {
    const network::Shape shape{4,
                               8,
                               2,
                               2,
                               static_cast<network::Sourcing>(seed % 3),
                               seed % 2 == 0,
                               seed % 4 == 1,
                               seed % 4 == 2};
    return std::make_shared<const network::Network>(network::generate(shape, seed));
  }

  /// By HiGHS; infinite if those sites have no plan.
  double least_cost_with(const std::vector<Status>& set) const {
    network::Preprocessing fixed = preprocessing;
    fixed.root.statuses = set;
    fixed.covers.clear();
    return solve_whole(fixed, {}, 100'000, {}).found.cost;
  }

  std::vector<Status> random_set() {
    std::vector<Status> set = preprocessing.root.statuses;
    for (Status& status : set) {
      if (status == Status::kFree) status = random.below(4) == 0 ? Status::kClosed : Status::kOpen;
    }
    return set;
  }

  network::Preprocessing preprocessing{drawn(GetParam()), {}};
  network::SiteAnt ant{preprocessing};
  Random random{{static_cast<std::uint64_t>(GetParam())}};
};

TEST_P(SmallNetwork, NoBoundCutOrSiteLimitExcludesAPlan) {
  std::vector<network::Sounding> soundings;
  std::vector<double> multipliers = preprocessing.root.multipliers;
  for (int draw = 0; draw < 6; ++draw)
    soundings.push_back(ant.sound(random_set(), multipliers, 2 * preprocessing.root.bound, {}));
  for (const network::Sounding& own : soundings) {
    const double least = least_cost_with(own.set) * (1 + 1e-7);
    EXPECT_LE(preprocessing.root.bound, least);
    for (const network::Sounding& other : soundings) EXPECT_LE(other.cut.at(own.set), least);
    for (const network::SiteLimit& limit : preprocessing.site_limits)
      EXPECT_TRUE(limit.slack(own.set) >= 0 || least == kInfinity);
  }
}

TEST_P(SmallNetwork, AnAntsPlanPassesTheAuditAndLiesNearTheOptimumOfItsSites) {
  Branch set = preprocessing.root;
  std::ranges::replace(set.statuses, Status::kFree, Status::kOpen);
  const network::Valuation plan = ant.make_plan(set, random, {{}, {}}, kInfinity, {});
  const network::Network& all = *preprocessing.network;
  const Solution audited = to_solution(all, to_plan(all, preprocessing.program, plan));
  const double least = least_cost_with(set.statuses);
  ASSERT_LT(least, kInfinity);
  EXPECT_NEAR(audited.cost, plan.cost, 1e-7 * least);
  EXPECT_LE(set.bound, least * (1 + 1e-7));
  EXPECT_THAT(plan.cost,
              testing::AllOf(testing::Ge(least * (1 - 1e-7)), testing::Le(1.05 * least)));
}

TEST_P(SmallNetwork, RecombiningWithTheOptimumReachesIt) {
  const network::Valuation best = solve_whole(preprocessing, {}, 100'000, {}).found;
  Branch set = preprocessing.root;
  std::ranges::replace(set.statuses, Status::kFree, Status::kOpen);
  const network::Valuation other = ant.make_plan(set, random, {{}, {}}, kInfinity, {});
  EXPECT_NEAR(recombine(preprocessing, other, best, {}).cost, best.cost, 1e-5 * best.cost);
}

INSTANTIATE_TEST_SUITE_P(Seeds, SmallNetwork, testing::Range(0, 6));

}  // namespace
}  // namespace atta::test
