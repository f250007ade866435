#include <gtest/gtest.h>

#include "colonies/tour/moves/eax.hpp"
#include "colonies/tour/moves/k_opt.hpp"
#include "colonies/tour/search/arc_frequencies.hpp"
#include "colonies/tour/search/diversity.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using tour::Tour;

class TourMoves : public testing::TestWithParam<std::tuple<int, bool>> {
 protected:
  Tour random_tour() {
    std::vector<int> order = identity_order(n_);
    random_.shuffle(order);
    return {order, preprocessing_.metric()};
  }

  void expect_sound(const Tour& tour) const {
    ASSERT_TRUE(tour::is_permutation(tour.order(), n_));
    EXPECT_EQ(tour.length(), preprocessing_.metric().tour_length(tour.order()));
    for (int place = 0; place < n_; ++place) EXPECT_EQ(tour.position(tour.order()[place]), place);
  }

  int n_ = std::get<0>(GetParam());
  bool symmetric_ = std::get<1>(GetParam());
  tour::Preprocessing preprocessing_{
      std::make_shared<tour::Instance>(random_matrix(n_, symmetric_, 5)), 1, {}};
  Random random_{{9}};
};

TEST_P(TourMoves, LocalSearchPredictsItsGainsExactly) {
  tour::KOpt search(preprocessing_);
  for (int trial = 0; trial < 30; ++trial) {
    Tour tour = random_tour();
    const tour::Length before = tour.length();
    search.optimise(tour, {});
    expect_sound(tour);
    EXPECT_LE(tour.length(), before);
  }
}

TEST_P(TourMoves, UndoRestoresTheTour) {
  tour::KOpt search(preprocessing_);
  const Tour original = random_tour();
  Tour tour = original;
  tour::UndoLog undo_log;
  search.wake({.cuts = 1, .ends = {0, 1}});
  search.repair(tour, undo_log);
  tour.undo(undo_log);
  EXPECT_EQ(tour.order(), original.order());
  expect_sound(tour);
}

TEST_P(TourMoves, EdgeAssemblyMakesShorterToursOfThePredictedLength) {
  tour::Eax eax(preprocessing_);
  const auto by_gain = [](const tour::Change& change) { return static_cast<double>(change.gain); };
  int children = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Tour base = random_tour();
    const auto child = eax.cross(base, random_tour(), 5, by_gain, random_, trial % 4);
    if (!child) continue;
    ++children;
    expect_sound(*child);
    EXPECT_LT(child->length(), base.length());
  }
  EXPECT_GT(children, 0);
}

TEST_P(TourMoves, TheCensusFollowsChangesAsARecountWould) {
  const auto table = ChoiceTable::complete(n_, n_);
  std::vector<Tour> tours{random_tour(), random_tour()};
  tour::ArcFrequencies followed(table, symmetric_);
  followed.recount(tours);
  const Tour newer = random_tour();
  followed.apply(tour::difference(tours[0], newer, symmetric_));
  tours[0] = newer;
  tour::ArcFrequencies recounted(table, symmetric_);
  recounted.recount(tours);
  EXPECT_EQ(followed.counts(), recounted.counts());
}

// The approximation is 0.084 too high for a first user and 0.050 too low for a second.
TEST(Diversity, TheLossOfEntropyIsCloseToThatOfTheCounts) {
  constexpr int kTours = 10;
  const std::vector<int> users{0, 1, 3, 9};
  Trails trails(ChoiceTable::complete(4, 4), 1);
  for (int to = 0; to < 4; ++to) {
    trails.row(0)[to] =
        std::lerp(tour::MemeticTuning::kUnusedTrail, 1.0F, static_cast<float>(users[to]) / kTours);
  }
  const auto term = [](double count) { return count == 0 ? 0 : count * std::log(count); };
  for (int lost = 1; lost < 4; ++lost) {
    for (int won = 0; won < 4; ++won) {
      const double exact =
          term(users[won] + 1) - term(users[won]) + term(users[lost] - 1) - term(users[lost]);
      EXPECT_NEAR(tour::entropy_loss({{{0, lost}}, {{0, won}}}, trails, kTours, false), exact,
                  0.14);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Sizes, TourMoves,
                         testing::Combine(testing::Values(4, 5, 8, 60), testing::Bool()));

// Forwards each step costs 1, and all other arcs 100. Reversing any stretch would be ruinous.
TEST(KOpt, MovesAStretchOfAnAsymmetricTourWithoutReversingIt) {
  const auto one_way = [](int from, int to) { return to == (from + 1) % 14 ? 1 : 100; };
  const tour::Preprocessing preprocessing(
      std::make_shared<tour::Instance>(matrix_instance(14, one_way)), 1, {});
  Tour tour({0, 1, 6, 7, 8, 9, 2, 3, 4, 5, 10, 11, 12, 13}, preprocessing.metric());
  tour::KOpt(preprocessing).optimise(tour, {});
  EXPECT_EQ(preprocessing.instance().tour_cost(tour.order()), 14);
}

TEST(EdgeAssembly, TakesSeveralOfManyChildrenAtOnce) {
  const auto by_gain = [](const tour::Change& change) { return static_cast<double>(change.gain); };
  for (const auto& instance : {random_points(1500, 1), random_roads(1000, 1)}) {
    const tour::Preprocessing preprocessing(std::make_shared<tour::Instance>(instance), 1, {});
    Random random({1});
    std::vector<Tour> parents;
    while (parents.size() < 2) {
      std::vector<int> order = identity_order(instance.size());
      random.shuffle(order);
      tour::KOpt(preprocessing).optimise(parents.emplace_back(order, preprocessing.metric()), {});
    }
    tour::Eax eax(preprocessing, tour::Eax::kArcs);
    const auto total_gain = [&](int children) {
      tour::Length gain = 0;
      for (int trial = 0; trial < 10; ++trial) {
        const Tour child = eax.cross(parents[0], parents[1], children, by_gain, random, trial % 2)
                               .value_or(parents[0]);
        EXPECT_TRUE(tour::is_permutation(child.order(), instance.size()));
        EXPECT_EQ(child.length(), preprocessing.metric().tour_length(child.order()));
        gain += parents[0].length() - child.length();
      }
      return gain;
    };
    EXPECT_GT(total_gain(300), total_gain(30));
  }
}

}  // namespace
}  // namespace atta::test
