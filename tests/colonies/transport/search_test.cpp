#include <gmock/gmock.h>

#include "colonies/transport/model/audit.hpp"
#include "colonies/transport/model/generator.hpp"
#include "tests/support/files.hpp"
#include "tests/support/flow_enumeration.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

using transport::TransportProblem;

TEST(Transport, TheDefaultFindsWhatEnumerationDoesAndTheBoundNeverExceedsIt) {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    auto instance = awkward_transport(1 + seed % 2, seed / 2 % 3, 1 + seed / 6 % 3, 3, seed);
    const double optimum = FlowEnumeration(instance).optimum();
    // Other units of quantity leave the optimum as it is.
    const double unit = std::array{1.0, 0.1, 1 / 3.0, 1e7}[seed / 18 % 4];
    for (auto& place : instance.places) place.amount *= unit;
    for (auto& lane : instance.lanes) lane.unit_cost /= unit;
    const auto colony = search(TransportProblem(instance), {}, 25);
    ASSERT_EQ(colony->bound().infeasible(), optimum == kInfinity) << seed;
    if (optimum == kInfinity) continue;
    ++feasible;
    EXPECT_NEAR(colony->elite().best_cost(), optimum, 1e-7) << seed;
    EXPECT_LE(colony->bound().value, optimum + 1e-7) << seed;
  }
  EXPECT_THAT(feasible, testing::AllOf(testing::Gt(80), testing::Lt(190)));
}

class TransportAlgorithm : public testing::TestWithParam<const char*> {
 protected:
  TransportProblem problem_{transport::generate(4, 6, 20, true, 1)};
  Parameters parameters_{.algorithm = GetParam(), .keep = 3};
};

TEST_P(TransportAlgorithm, RepeatsOnAnyThreadsAndWhenLoaded) {
  const auto original = search(problem_, parameters_, 2);
  parameters_.threads = 3;
  const auto copy = problem_.make_colony(parameters_, {});
  copy->load(original->save());
  EXPECT_EQ(run(*copy, 3), run(*original, 3));
  EXPECT_EQ(copy->save(), original->save());
  EXPECT_EQ(copy->elite().solutions().size(), 3);
}

TEST_P(TransportAlgorithm, IsNeverWorseThanWhatItWasOffered) {
  const Solution good = search(problem_, {}, 21)->elite().solutions().at(0);
  const auto colony = problem_.make_colony(parameters_, {});
  EXPECT_TRUE(colony->offer({0, good.choices}));
  run(*colony, 1);
  EXPECT_LE(colony->elite().best_cost(), good.cost);
}

INSTANTIATE_TEST_SUITE_P(All, TransportAlgorithm, testing::Values("colony", "panicker"));

}  // namespace
}  // namespace atta::test
