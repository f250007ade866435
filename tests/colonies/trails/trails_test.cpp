#include <gmock/gmock.h>

#include <array>

#include "colonies/trails/trails.hpp"

namespace atta::test {
namespace {

using testing::ElementsAre;
using testing::FloatEq;

std::vector<float> first_row(const Trails& trails) {
  return {trails.row(0).begin(), trails.row(0).end()};
}

TEST(Trails, EvaporationKeepsThePersistentShareWithinTheLimits) {
  Trails trails(ChoiceTable::complete(1, 3), 8);
  trails.row(0)[1] = 1;
  trails.row(0)[2] = 100;
  trails.evaporate(0.25, 0.5, 10, 1);
  EXPECT_THAT(first_row(trails), ElementsAre(2, 0.5, 10));
}

TEST(Trails, EntropyIsOneForEqualLevelsAndZeroForOneChoice) {
  Trails trails(ChoiceTable::complete(1, 4), 3);
  EXPECT_NEAR(trails.entropy(), 1, 1e-6);
  trails.row(0)[0] = trails.row(0)[1] = kLeastTrail;
  EXPECT_NEAR(trails.entropy(), 0.5, 1e-6);
  trails.row(0)[2] = kLeastTrail;
  EXPECT_NEAR(trails.entropy(), 0, 1e-6);
}

TEST(Trails, BlendingMatchesTargetsAndKeepsTheReceiversScale) {
  Trails mine(ChoiceTable::listed(1, 5, 2, std::array{4, 1}), 10);
  Trails theirs(ChoiceTable::listed(1, 5, 3, std::array{1, 2, 4}), 1);
  theirs.row(0)[0] = 3;
  // Of the common targets they give 4 a quarter and 1 three quarters: 5 and 15 of my 20.
  mine.blend(theirs.shares(), 0.5);
  EXPECT_THAT(first_row(mine), ElementsAre(FloatEq(7.5), FloatEq(12.5)));
}

TEST(Trails, SavedLevelsGoToTheirTargetsAndOthersGetTheLeastOfTheRow) {
  Trails mine(ChoiceTable::listed(1, 5, 3, std::array{4, 0, 1}), 10);
  mine.assign({1, 3, {1, 2, 4}, {7, 2, 5}});
  EXPECT_THAT(first_row(mine), ElementsAre(5, 2, 7));
}

}  // namespace
}  // namespace atta::test
