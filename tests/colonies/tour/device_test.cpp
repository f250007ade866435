#include <gmock/gmock.h>

#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/model/generator.hpp"
#include "colonies/tour/moves/greedy_tour.hpp"
#include "colonies/tour/search/part_search.hpp"
#include "tests/support/search.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using tour::TourProblem;

Parameters on_device(Parameters parameters) {
  parameters.backend = Backend::kCuda;
  return parameters;
}

/// All ants are kept, so equal elites mean equal ants.
void expect_same_search(const tour::Instance& instance, Parameters parameters, int iterations = 3) {
  const TourProblem problem(instance);
  parameters.ants = parameters.ants.value_or(5);
  parameters.keep = *parameters.ants * iterations;
  const Deadline no_time_for_bounds({}, 0);
  const auto host = problem.make_colony(parameters, no_time_for_bounds);
  const auto device = problem.make_colony(on_device(parameters), no_time_for_bounds);
  EXPECT_EQ(run(*device, iterations), run(*host, iterations));
  EXPECT_TRUE(device->elite().solutions() == host->elite().solutions());
  EXPECT_TRUE(device->trail_shares() == host->trail_shares());
  EXPECT_NEAR(device->trail_entropy(), host->trail_entropy(), 1e-5);
}

class TourSize : public testing::TestWithParam<int> {};

TEST_P(TourSize, BothBackEndsBuildTheSameToursAndTrails) {
  for (const auto& instance : {random_matrix(GetParam(), false, 1), random_points(GetParam(), 1)}) {
    for (const char* algorithm : {"as", "mmas", "acs"}) {
      for (const int candidates : {0, 6, 20, 40}) {
        for (const Selection rule : {Selection::kRoulette, Selection::kIndependentRoulette}) {
          SCOPED_TRACE(testing::Message()
                       << algorithm << ' ' << candidates << ' ' << static_cast<int>(rule));
          expect_same_search(
              instance, {.algorithm = algorithm, .candidates = candidates, .selection = rule}, 2);
        }
      }
    }
  }
}

std::unique_ptr<tour::Swarm> blind_swarm(const tour::Preprocessing& preprocessing,
                                         bool local_search) {
  return tour::make_device_swarm(
      {preprocessing,
       {.ants = 1, .selection = Selection::kRoulette, .local_search = local_search},
       blind_attraction(preprocessing.size()),
       {}});
}

/// The largest gain of a 2-opt or Or-opt move whose first new arc is candidate.
tour::Length best_small_move(const tour::Preprocessing& preprocessing, const tour::Tour& tour) {
  const tour::Metric& metric = preprocessing.metric();
  tour::Length best = 0;
  for (const int a : tour.order()) {
    for (const int c : preprocessing.candidate_lists().of(a)) {
      const int b = tour.next(a);
      if (c == b) continue;
      if (metric.symmetric()) {
        best = std::max(
            best, metric(a, b) + metric(c, tour.next(c)) - metric(a, c) - metric(b, tour.next(c)));
      }
      for (int last = c, moved = 1; moved <= 3 && last != a; last = tour.next(last), ++moved) {
        const int before = tour.previous(c);
        const int after = tour.next(last);
        best = std::max(best, metric(a, b) + metric(before, c) + metric(last, after) -
                                  metric(a, c) - metric(last, b) - metric(before, after));
      }
    }
  }
  return best;
}

// A search looks again only near its changes, so a few tours may be left with a move.
TEST_P(TourSize, LocalSearchShortensToursUntilSmallMovesRunOut) {
  for (const bool symmetric : {false, true}) {
    const tour::Preprocessing preprocessing(
        std::make_shared<tour::Instance>(random_matrix(GetParam(), symmetric, 2)), 1, {});
    const tour::Batch batch{.ants = 7, .places = 7};
    const auto raw = blind_swarm(preprocessing, false)->construct(batch, {}).best;
    int unfinished = 0;
    const auto improved = blind_swarm(preprocessing, true)->construct(batch, {}).best;
    for (const auto& ranked : improved) {
      for (const auto& before : raw) {
        EXPECT_TRUE(before.ant != ranked.ant || ranked.length <= before.length);
      }
      unfinished += best_small_move(preprocessing, {ranked.order, ranked.length}) > 0 ? 1 : 0;
    }
    EXPECT_LT(unfinished, improved.size());
  }
}

INSTANTIATE_TEST_SUITE_P(All, TourSize, testing::Values(1, 2, 3, 31, 32, 33, 70),
                         testing::PrintToStringParamName());

TEST(TourDevice, BothBackEndsReworkPartsAlike) {
  for (const auto& instance : {random_matrix(8, true, 1), random_matrix(33, false, 1),
                               random_points(tour::Part::kMostNodes + 40, 1)}) {
    const tour::Preprocessing preprocessing(std::make_shared<tour::Instance>(instance), 1, {});
    const Attraction blind = blind_attraction(instance.size());
    for (const bool local_search : {false, true}) {
      const Parameters parameters{.population = 1, .scouts = 3, .local_search = local_search};
      tour::PartSearch search(preprocessing, blind, parameters);
      const tour::Tour unsorted(identity_order(instance.size()), preprocessing.metric());
      std::vector<tour::Tour> tours(4,
                                    instance.size() > 33 ? greedy_tour(preprocessing) : unsorted);
      const tour::Length before = tours[0].length();
      const std::array on_host{&tours[0], &tours[1]};
      const std::array on_device{&tours[2], &tours[3]};
      search.send(on_device, {7});
      const int gainers = search.run_on_host(on_host, 3, {7}, {}).gainers;
      EXPECT_EQ(search.collect(on_device, {}).gainers, gainers);
      EXPECT_EQ(tours[2].order(), tours[0].order());
      EXPECT_EQ(tours[3].order(), tours[1].order());
      EXPECT_TRUE(!local_search || tours[2].length() < before);
    }
  }
}

TEST(TourDevice, TakesToursTooLongForSharedMemory) {
  const auto instance = random_points(8193, 1);
  expect_same_search(instance, {.algorithm = "as", .ants = 2, .candidates = 8}, 1);
}

TEST(TourDevice, TakesMoreAntsThanABlockHasThreads) {
  expect_same_search(random_matrix(6, true, 1), {.algorithm = "as", .ants = 300});
}

TEST(TourDevice, ComputesCostsFromCoordinatesAndScores) {
  const auto generated =
      tour::generate(tour::kMostTabulatedPoints + 1, tour::Heterogeneity::kHigh, 1);
  const tour::Instance without_noise(generated.nodes(), *generated.geometry());
  expect_same_search(without_noise, {.algorithm = "mmas", .ants = 2}, 1);
  expect_same_search(generated, {.algorithm = "mmas", .ants = 2, .candidates = 0}, 1);
}

TEST(TourDevice, AgreesOnUnderflowZeroCostsAndForbiddenArcs) {
  const auto base = random_matrix(33, false, 3);
  expect_same_search(base, {.algorithm = "as", .alpha = 2, .beta = 500});
  expect_same_search(matrix_instance(33, [](int, int) { return 0; }), {.algorithm = "mmas"});
  expect_same_search(matrix_instance(33,
                                     [&](int a, int b) {
                                       return base.cost(a, b) < 200 ? kInfinity
                                                                    : base.cost(a, b) - 500.5;
                                     }),
                     {.algorithm = "as"});
}

TEST(TourDevice, AColonyMovesBetweenBackEndsAndTakesMigrants) {
  const TourProblem problem(random_points(33, 4));
  const Parameters parameters{.algorithm = "mmas", .ants = 4};
  const auto other = search(problem, {}, 5);
  const auto host = search(problem, parameters, 2);
  const auto device = problem.make_colony(on_device(parameters), {});
  device->load(host->save());
  for (Colony* colony : {host.get(), device.get()}) {
    EXPECT_TRUE(colony->offer(other->elite().solutions().front()));
    colony->blend_trails(other->trail_shares(), 0.5);
  }
  EXPECT_EQ(run(*device, 3), run(*host, 3));
  EXPECT_EQ(device->save(), host->save());
}

TEST(TourDevice, TheDefaultFindsTheOptimumAndContinuesExactlyWhenLoaded) {
  for (const bool symmetric : {false, true}) {
    const auto instance = random_matrix(15, symmetric, 8);
    const TourProblem problem(instance);
    const Parameters parameters = on_device({.population = 6, .scouts = 4});
    const auto original = search(problem, parameters, 2);
    const auto copy = problem.make_colony(parameters, {});
    copy->load(original->save());
    EXPECT_EQ(run(*copy, 4), run(*original, 4));
    EXPECT_EQ(copy->save(), original->save());
    EXPECT_EQ(copy->elite().best_cost(), least_tour_cost(instance));
  }
}

}  // namespace
}  // namespace atta::test
