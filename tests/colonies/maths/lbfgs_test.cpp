#include <gmock/gmock.h>

#include "colonies/maths/lbfgs.hpp"

namespace atta::test {
namespace {

// −(x + 3)² − 100·(y + 1)² − (z − x − 5)², with y and z not negative, is highest at (−3, 0, 2).
TEST(Lbfgs, FindsTheTopOfAQuadraticWithinItsBounds) {
  const auto evaluate = [](std::span<const double> point, std::span<double> gradient) {
    const double first = point[0] + 3;
    const double second = point[1] + 1;
    const double third = point[2] - point[0] - 5;
    gradient[0] = 2 * third - 2 * first;
    gradient[1] = -200 * second;
    gradient[2] = -2 * third;
    return -first * first - 100 * second * second - third * third;
  };
  std::vector<double> point{10, 10, 0};
  std::vector<double> gradient(3);
  const double value = evaluate(point, gradient);
  climb({evaluate, {1, 1, 1}, 1}, point, value, gradient, {}, {});
  EXPECT_THAT(point, testing::Pointwise(testing::DoubleNear(1e-4), {-3.0, 0.0, 2.0}));
}

}  // namespace
}  // namespace atta::test
