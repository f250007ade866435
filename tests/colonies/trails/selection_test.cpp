#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "colonies/trails/attraction.hpp"
#include "tests/support/files.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

/// One decision among as many targets as there are heuristic values. Listed targets are reversed.
Attraction one_row(const std::vector<double>& heuristic, bool listed, double beta = 1) {
  const int width = static_cast<int>(heuristic.size());
  std::vector<std::int32_t> targets(width);
  std::iota(targets.rbegin(), targets.rend(), 0);
  return {Trails(listed ? ChoiceTable::listed(1, width, width, targets)
                        : ChoiceTable::complete(1, width),
                 1),
          [&](int /*row*/, int target) { return heuristic[target]; }, 1, beta, 1};
}

std::vector<int> draw_targets(const Attraction& attraction, Selection rule, const OpenSet& open,
                              int draws) {
  Random random({7});
  std::vector<int> targets;
  const std::vector<OpenSet> sets(Decisions::kMost, open);
  Decisions decisions{.count = Decisions::kMost, .open = sets.data()};
  while (static_cast<int>(targets.size()) < draws) {
    for (auto& draw : decisions.draws) draw = random.bits();
    attraction.choose(rule, decisions);
    for (const int target : decisions.targets)
      targets.push_back(target >= 0 ? target : attraction.choose_exactly(rule, 0, open, random));
  }
  return targets;
}

std::vector<int> histogram(const std::vector<int>& targets, std::size_t width) {
  std::vector<int> counts(width);
  for (const int target : targets) ++counts.at(target);
  return counts;
}

OpenSet all_open(int count) {
  OpenSet open;
  open.reset(count);
  return open;
}

class RowShape : public testing::TestWithParam<std::tuple<int, bool>> {
 protected:
  RowShape() {
    for (int target = 0; target < width_; ++target) weights_.push_back(1 + target * 7 % 11);
    for (int target = 2; target < width_; target += 3) open_.close(target);
  }

  int width_ = std::get<0>(GetParam());
  bool listed_ = std::get<1>(GetParam());
  std::vector<double> weights_;
  OpenSet open_ = all_open(width_);
};

TEST_P(RowShape, RouletteDrawsOpenTargetsInProportion) {
  const auto targets =
      draw_targets(one_row(weights_, listed_), Selection::kRoulette, open_, 200'000);
  for (int target = 2; target < width_; target += 3) weights_[target] = 0;
  EXPECT_LT(chi_squared(histogram(targets, width_), weights_),
            chi_squared_limit(width_ - width_ / 3));
}

TEST_P(RowShape, EveryInstructionSetMakesTheSameChoices) {
  const Attraction attraction = one_row(weights_, listed_);
  for (const Selection rule :
       {Selection::kRoulette, Selection::kIndependentRoulette, Selection::kGreedy}) {
    use_instruction_set("portable");
    const auto expected = draw_targets(attraction, rule, open_, 4000);
    for (const std::string& name : instruction_sets()) {
      use_instruction_set(name);
      EXPECT_EQ(instruction_set_in_use(), name);
      EXPECT_EQ(draw_targets(attraction, rule, open_, 4000), expected) << name;
    }
  }
  use_instruction_set(instruction_sets().front());
}

INSTANTIATE_TEST_SUITE_P(Widths, RowShape,
                         testing::Combine(testing::Values(2, 8, 9, 20, 32, 33, 64, 65, 300),
                                          testing::Bool()));

// P(2u > v) = 3/4 for uniform u and v.
TEST(Selection, IndependentRouletteGivesWeightsOfTwoToOneThreeQuarters) {
  for (const bool listed : {false, true}) {
    const auto targets =
        draw_targets(one_row({2, 1}, listed), Selection::kIndependentRoulette, all_open(2), 80'000);
    EXPECT_LT(chi_squared(histogram(targets, 2), {3, 1}), chi_squared_limit(2));
  }
}

TEST(Selection, GreedyTakesTheHeaviestOpenTarget) {
  OpenSet open = all_open(4);
  open.close(1);
  EXPECT_EQ(draw_targets(one_row({1, 9, 5, 2}, false), Selection::kGreedy, open, 1).front(), 2);
}

TEST(Selection, StaysProportionalWhenEveryOpenWeightUnderflows) {
  constexpr double kBeta = 500;
  OpenSet open = all_open(3);
  open.close(0);
  const Attraction attraction = one_row({1, 1e-3, 1e-3 * std::pow(2, 1 / kBeta)}, false, kBeta);
  ASSERT_EQ(attraction.weights(0)[2], 0);
  const auto targets = draw_targets(attraction, Selection::kRoulette, open, 30'000);
  EXPECT_LT(chi_squared(histogram(targets, 3), {0, 1, 2}), chi_squared_limit(2));
}

TEST(Selection, WeightsAreTrailToTheAlphaTimesHeuristicToTheBeta) {
  Trails trails(ChoiceTable::complete(1, 2), 1);
  trails.row(0)[1] = 2;
  const Attraction attraction(
      trails, [](int /*row*/, int target) { return target == 0 ? 3.0 : 1.0; }, 3, 2, 1);
  EXPECT_NEAR(attraction.weights(0)[1] / attraction.weights(0)[0], 8.0 / 9, 1e-6);
}

TEST(Selection, AnUnknownInstructionSetIsRefused) {
  EXPECT_THAT(refusal([] { use_instruction_set("mmx"); }), Mentions("'mmx'", "portable"));
}

}  // namespace
}  // namespace atta::test
