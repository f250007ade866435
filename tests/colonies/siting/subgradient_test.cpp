#include <gtest/gtest.h>

#include "colonies/siting/subgradient.hpp"

namespace atta::test {
namespace {

/// L(λ) = 3 − |λ − 10|.
struct TentDual {
  double slope = 0;

  double evaluate(const std::vector<Status>& /*statuses*/, const std::vector<double>& multipliers,
                  int /*iteration*/) {
    slope = multipliers[0] < 10 ? 1 : -1;
    return 3 - std::abs(multipliers[0] - 10);
  }
  static bool opens(int /*site*/) { return true; }
  static double deflect(const std::vector<double>& /*multipliers*/, double /*memory*/) { return 1; }
  void move(std::vector<double>& multipliers, double stride) const {
    multipliers[0] += stride * slope;
  }
};

TEST(Subgradient, ABoundThatStartsBelowZeroRisesPastIt) {
  TentDual dual;
  Branch branch{{}, {0}};
  std::vector<double> openness;
  subgradient_ascent(dual, branch, {.iterations = 500}, openness, {});
  EXPECT_NEAR(branch.bound, 3, 1e-3);
}

}  // namespace
}  // namespace atta::test
