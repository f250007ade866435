#include <gmock/gmock.h>

#include "tests/support/files.hpp"
#include "tests/support/search.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using tour::TourProblem;

// Trails start at m, and Q is the cost of the nearest-neighbour tour: here the only tour.
TEST(AntSystem, UpdatesTrailsByEquation8) {
  const auto ring =
      matrix_instance(4, [](int a, int b) { return b == (a + 1) % 4 ? 2 : kInfinity; });
  Parameters parameters = with_algorithm("as");
  parameters.ants = 5;
  parameters.persistence = 0.25;
  const TrailMatrix trails = search(TourProblem(ring), parameters, 1)->trail_shares();
  EXPECT_NEAR(trails.levels[1] / trails.levels[2], (0.25 * 5 + 5) / (0.25 * 5), 1e-5);
}

// From any node, one neighbour costs 1 and the other 2; with β = 2 the odds are 4 to 1.
TEST(AntSystem, ChoosesByEquation7) {
  const TourProblem problem(matrix_instance(3, [](int a, int b) { return (b - a + 3) % 3; }));
  Parameters parameters = with_algorithm("as");
  parameters.ants = 1;
  parameters.alpha = 0;
  std::vector<int> counts(2);
  for (const double cost : run(*problem.make_colony(parameters, {}), 20'000))
    ++counts[cost == 3 ? 0 : 1];
  EXPECT_LT(chi_squared(counts, {4, 1}), chi_squared_limit(2));
}

}  // namespace
}  // namespace atta::test
