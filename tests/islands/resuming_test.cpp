#include <gmock/gmock.h>

#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/problem.hpp"
#include "colonies/tour/model/generator.hpp"
#include "colonies/tour/problem.hpp"
#include "src/islands/island.hpp"
#include "tests/support/search.hpp"
#include "tests/support/trails.hpp"

namespace atta::test {
namespace {

class Resuming : public testing::TestWithParam<bool> {
 protected:
  static std::unique_ptr<Problem> make_problem() {
    if (GetParam())
      return std::make_unique<tour::TourProblem>(tour::generate(200, tour::Heterogeneity::kLow, 1));
    return std::make_unique<sites::SiteProblem>(
        location::generate(location::Recipe::kPlane, 30, 120, 1));
  }

  /// Two iterations, of which the checkpoint becomes `frame_`.
  TrailMatrix run(const Resumption& resumed, std::optional<double> seconds = {}) {
    const Checkpoints checkpoints{
        .write = [&](const std::vector<std::string>& frames) { frame_ = frames[0]; },
        .saves_end = true};
    return run_island(World::alone(),
                      {.problem = *problem_,
                       .stop = {seconds, 2},
                       .exchange = {.blend = 0.9},
                       .checkpoints = checkpoints,
                       .resumed = resumed,
                       .parameters_of = [](int rank) { return Parameters{.colony = rank}; },
                       .returns_trails = true})
        .trails;
  }

  /// In each row that lists the saved trails' strongest target, that is as strong as any.
  static void expect_same_favourites(const TrailMatrix& saved, const TrailMatrix& resumed) {
    ASSERT_NE(resumed.targets, saved.targets);
    int listed = 0;
    for (int row = 0; row < saved.rows; ++row) {
      const auto level = level_on(resumed, row, strongest_target(saved, row));
      if (!level) continue;
      EXPECT_EQ(*level, std::ranges::max(resumed.row(row))) << row;
      listed += *level > std::ranges::min(resumed.row(row)) ? 1 : 0;
    }
    EXPECT_GT(listed, saved.rows * 3 / 4);
  }

  std::unique_ptr<Problem> problem_ = make_problem();
  std::string frame_;
};
INSTANTIATE_TEST_SUITE_P(SitesAndTours, Resuming, testing::Bool());

// Without time for the bound, the colony lists other arcs, and in another order.
TEST_P(Resuming, TrailsReachTheirArcsAfterAShortSetUp) {
  const TrailMatrix saved = run({});
  expect_same_favourites(saved, run({.own = frame_}, 0));
}

TEST_P(Resuming, ANewRankTakesAnothersTrailsOnTheirArcs) {
  const TrailMatrix saved = run({});
  expect_same_favourites(saved, run({.others = {{0, frame_}}, .is_regrouped = true}, 0));
}

TEST_P(Resuming, ARedesignedSearchKeepsTheSolutionsAndTrailsAndGoesOn) {
  SavedColony saved = search(*problem_, {}, 2)->save();
  ++saved.search_layout;
  saved.search = "which it could not read";
  const auto colony = problem_->make_colony({}, {});
  colony->load(saved);
  EXPECT_EQ(colony->elite().solutions(), saved.solutions);
  EXPECT_EQ(colony->save().trails, saved.trails);
  EXPECT_GT(colony->step({}).ants, 0);
  EXPECT_EQ(colony->save().iterations, 3);
}

}  // namespace

}  // namespace atta::test
