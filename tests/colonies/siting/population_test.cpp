#include <gmock/gmock.h>

#include "colonies/siting/neighbourhood.hpp"
#include "colonies/siting/population.hpp"

namespace atta::test {
namespace {

OpenFlags choices_as_flags(const Solution& plan) {
  return {plan.choices.begin(), plan.choices.end()};
}

TEST(Population, RetiresIdlePlansAndTwinsOfTheBestButNeverThat) {
  constexpr int kPatience =
      PopulationTuning::kLeastPatience + PopulationTuning::kPatienceForEachSite;
  Population<Solution> population(5, choices_as_flags, 3);
  population[0] = {{9, {0, 1}}, {}, kPatience};
  population[1] = {{5, {1, 0}}, {}, 10 * kPatience};
  population[2] = {{8, {0, 1}}, {}, kPatience + 1};
  population[3] = {{6, {1, 0}}, {}, 2};
  population[4] = {{7, {1, 0}}, {}, 3};
  population.retire_the_idle();
  std::vector<double> costs;
  for (const Solution* plan : population.plans()) costs.push_back(plan->cost);
  EXPECT_THAT(costs, testing::ElementsAre(9, 5, 6, 5));
}

TEST(Neighbourhood, FreesTheNearestOpenSitesAndNoClosedOneWithoutWeight) {
  const std::vector nearest{5, 4, 3, 2, 1, 0};
  const std::vector<double> weights{1, 1, 0, 1, 1, 1};
  Random random({1});
  const FreedSites freed = free_nearest(
      nearest, [](int site) { return site % 2 == 1; }, 2, 3, weights, random);
  EXPECT_THAT(freed.open, testing::ElementsAre(5, 3));
  EXPECT_THAT(freed.closed, testing::UnorderedElementsAre(4, 0));
}

}  // namespace

}  // namespace atta::test
