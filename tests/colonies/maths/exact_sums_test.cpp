#include "colonies/maths/exact_sums.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "colonies/core/random.hpp"
#include "colonies/core/solution.hpp"

namespace atta::test {
namespace {

TEST(ExactSums, LoseNoSmallTermBesideLargeOnes) {
  ExactSums sums(3);
  for (const double term : {1e30, 0.25, -1e30, -1.0}) sums.add(0, term);
  for (const double term : {1.0, kInfinity}) sums.add(1, term);
  for (const double term : {kInfinity, -kInfinity}) sums.add(2, term);
  EXPECT_THAT(sums.totals(), testing::ElementsAre(-0.75, kInfinity, -kInfinity));
}

TEST(ExactSums, DependNeitherOnOrderNorOnGrouping) {
  Random random({1});
  std::vector<double> terms(1000);
  for (double& term : terms) term = random.normal();
  for (double& term : terms) term = std::ldexp(term, random.below(60) - 30);
  ExactSums whole(1);
  for (const double term : terms) whole.add(0, term);
  std::vector parts(7, ExactSums(1));
  std::ranges::reverse(terms);
  for (const double term : terms) parts[random.below(7)].add(0, term);
  for (int part = 1; part < 7; ++part) parts[0].add(parts[part]);
  EXPECT_EQ(parts[0].totals(), whole.totals());
}

}  // namespace
}  // namespace atta::test
