#include <gtest/gtest.h>

#include <cmath>

#include "colonies/maths/space_dilation.hpp"

namespace atta::test {
namespace {

/// 100 − Σ 3^i·|x_i − x_{i−1} − 1|, whose top is at 1, 2, 3, … on ever steeper ridges.
double ridges(const std::vector<double>& point, std::vector<double>& subgradient) {
  subgradient.assign(point.size(), 0);
  double value = 100;
  double weight = 1;
  for (std::size_t at = 0; at < point.size(); ++at, weight *= 3) {
    const double miss = point[at] - (at > 0 ? point[at - 1] : 0) - 1;
    value -= weight * std::abs(miss);
    subgradient[at] -= std::copysign(weight, miss);
    if (at > 0) subgradient[at - 1] += std::copysign(weight, miss);
  }
  return value;
}

TEST(SpaceDilation, FollowsSteepRidgesToTheTop) {
  std::vector<double> point(8);
  space_dilation_ascent(ridges, point, std::vector(8, 1.0), 1500, {});
  for (int at = 0; at < 8; ++at) EXPECT_NEAR(point[at], at + 1, 1e-4);
}

TEST(SpaceDilation, KeepsAStartThatItCannotBeat) {
  std::vector<double> point{1, 2, 3};
  space_dilation_ascent(ridges, point, std::vector(3, 1.0), 50, {});
  EXPECT_EQ(point, (std::vector<double>{1, 2, 3}));
}

}  // namespace
}  // namespace atta::test
