#include <gmock/gmock.h>

#include "colonies/tour/moves/greedy_tour.hpp"
#include "colonies/tour/moves/splicer.hpp"
#include "colonies/tour/search/part_search.hpp"
#include "tests/support/search.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

/// The arcs of the tour 0, 1, 2 … cost 10, and all others 1, so any change of it gains.
tour::Metric dear_ring(int n) {
  const auto cost = [n](int a, int b) { return (a + 1) % n == b || (b + 1) % n == a ? 10 : 1; };
  return {std::make_shared<tour::Instance>(matrix_instance(n, cost)), 1};
}

/// Reverses the nodes after a, up to b.
tour::Change two_opt(int a, int b) { return {{{a, a + 1}, {b, b + 1}}, {{a, b}, {a + 1, b + 1}}}; }

TEST(Splice, MakesWhatFitsTogetherAndNothingElse) {
  const int n = 400;
  const tour::Metric metric = dear_ring(n);
  tour::Tour ring(identity_order(n), metric);
  tour::Change partly_gone = two_opt(2, 8);
  partly_gone.include(two_opt(50, 53));
  const std::vector changes{two_opt(2, 5),   two_opt(10, 20),
                            two_opt(15, 30),  // would now leave two cycles
                            two_opt(2, 40),   // its first edge is gone
                            partly_gone,     two_opt(12, 17)};
  EXPECT_EQ(tour::splice(ring, changes, metric).added.size(), 8);
  std::vector<int> expected = identity_order(n);
  for (const auto& [a, b] : {std::pair(2, 5), {12, 17}, {10, 20}, {50, 53}})
    std::reverse(expected.begin() + a + 1, expected.begin() + b + 1);
  EXPECT_EQ(tour::to_solution(ring.order(), metric.instance()).choices, expected);
  EXPECT_EQ(metric.cost_of(ring.length()), 10 * n - 4 * 18);
}

TEST(Parts, OverlappingWavesKeepATourAndItsLength) {
  for (const auto& instance :
       {random_matrix(9, true, 1), random_matrix(300, false, 1), random_points(700, 1)}) {
    const int n = instance.size();
    const tour::Preprocessing preprocessing(std::make_shared<tour::Instance>(instance), 1, {});
    const Attraction blind = blind_attraction(n);
    const Parameters parameters{.local_search = true, .threads = 2};
    tour::PartSearch search(preprocessing, blind, parameters);
    tour::Tour reworked = greedy_tour(preprocessing);
    for (std::uint64_t wave = 0; wave < 12; ++wave) {
      const tour::Length before = reworked.length();
      const auto harvest = search.run_on_host(std::array{&reworked}, 12, {wave}, {});
      ASSERT_TRUE(tour::is_permutation(reworked.order(), n));
      EXPECT_EQ(preprocessing.metric().tour_length(reworked.order()),
                before - harvest.made[0].gain);
      EXPECT_EQ(harvest.gainers > 0, reworked.length() < before);
    }
    const double cost = instance.tour_cost(reworked.order());
    if (n < 10) {
      EXPECT_EQ(cost, least_tour_cost(instance));
    } else if (instance.geometry()) {
      EXPECT_LE(cost, 1.05 * preprocessing.bound().value);
    }
  }
}

TEST(GreedyTour, FollowsTheCheapArcsOfEitherKindOfCosts) {
  for (const bool symmetric : {false, true}) {
    const auto cost = [&](int a, int b) {
      return (a + 7) % 30 == b || (symmetric && (b + 7) % 30 == a) ? 1 : 100;
    };
    const tour::Preprocessing preprocessing(
        std::make_shared<tour::Instance>(matrix_instance(30, cost)), 1, Deadline({}, 0));
    EXPECT_EQ(preprocessing.instance().tour_cost(greedy_tour(preprocessing).order()), 30);
    const tour::Preprocessing random(
        std::make_shared<tour::Instance>(random_matrix(200, symmetric, 1)), 1, {});
    EXPECT_TRUE(tour::is_permutation(greedy_tour(random).order(), 200));
  }
}

TEST(Parts, AColonyThatIsPolishingContinuesExactlyOnAnyThreadsWhenLoaded) {
  const tour::TourProblem problem(random_points(tour::MemeticTuning::kNodesToPolish, 1));
  const Deadline no_time_for_bounds({}, 0);
  const auto original = problem.make_colony({}, no_time_for_bounds);
  const double first = original->step({}).best_cost;
  const auto copy = problem.make_colony({.threads = 2}, no_time_for_bounds);
  copy->load(original->save());
  EXPECT_EQ(run(*copy, 1), run(*original, 1));
  EXPECT_EQ(copy->save(), original->save());
  EXPECT_LT(copy->elite().best_cost(), first);
}

}  // namespace
}  // namespace atta::test
