#include <gmock/gmock.h>

#include "colonies/tour/model/generator.hpp"
#include "colonies/tour/model/metric.hpp"
#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using tour::TourProblem;

TEST(TourProblem, NamesEveryBrokenConstraint) {
  const TourProblem problem(
      matrix_instance(4, [](int a, int b) { return a + b == 1 ? kInfinity : 1; }));
  EXPECT_THAT(problem.evaluate({0, {0, 1, 2, 2, 9}}).violations,
              testing::UnorderedElementsAre(Mentions("index 9"), Mentions("'3' is visited 2"),
                                            Mentions("'4' is never"), Mentions("'1' to '2'")));
}

TEST(TourProblem, RefusesAnUnknownAlgorithm) {
  EXPECT_THAT(refusal([] { TourProblem(random_points(5, 1)).resolve(with_algorithm("pso")); }),
              Mentions("'pso'", "mmas"));
}

TEST(TourInstance, NoiseIsNormalAndFixedByItsSeed) {
  const auto instance = tour::generate(200, tour::Heterogeneity::kLow, 1);
  double sum = 0;
  double squares = 0;
  for (int arc = 0; arc < 200 * 200; ++arc) {
    const double noise = instance.noise(arc / 200, arc % 200);
    sum += noise;
    squares += noise * noise;
  }
  EXPECT_NEAR(sum / 40'000, 0, 0.025);
  EXPECT_NEAR(squares / 40'000, 1, 0.035);
  EXPECT_EQ(instance.cost(3, 4), tour::generate(200, tour::Heterogeneity::kLow, 1).cost(3, 4));
}

TEST(TourMetric, LengthsInThePlaneAreTheInstancesCosts) {
  for (const auto rule : {DistanceRule::kEuclidean, DistanceRule::kCeiling, DistanceRule::kPlane}) {
    // Whole coordinates give some whole distances, which must not be rounded up.
    std::vector<Point> points;
    for (int x = 0; x < 20; ++x) {
      for (int y = 0; y < 20; ++y) points.push_back({1.0 * x, 1.0 * y, 0});
    }
    const auto instance =
        std::make_shared<tour::Instance>(tour::Nodes::numbered(400), Geometry(rule, points));
    const tour::Metric metric(instance, 1);
    ASSERT_TRUE(metric.plane().applies());
    for (int to = 1; to < 400; ++to)
      ASSERT_NEAR(metric(0, to), metric.scaled(instance->cost(0, to)), 1) << to;
  }
}

}  // namespace
}  // namespace atta::test
