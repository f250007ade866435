#include <gmock/gmock.h>

#include <set>

#include "colonies/core/archive.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/maths/resampling.hpp"
#include "tests/support/search.hpp"

namespace atta::test {
namespace {

TEST(Random, EachPartOfTheKeyGivesAnotherStream) {
  std::set<std::uint64_t> firsts;
  for (const StreamKey key :
       {StreamKey{1, 0, 0, 0}, StreamKey{1 + (1ULL << 32), 0, 0, 0}, StreamKey{1, 1, 0, 0},
        StreamKey{1, 0, 1, 0}, StreamKey{1, 0, 0, 1}}) {
    EXPECT_EQ(Random(key).key(), Random(key).key());
    firsts.insert(Random(key).key());
  }
  EXPECT_EQ(firsts.size(), 5);
}

// The known answer that Salmon et al. publish for the digits of π.
TEST(Random, PhiloxGivesThePublishedBlock) {
  const auto [a, b, c, d] =
      philox({0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0a4093822);
  EXPECT_THAT((std::vector{a, b, c, d}),
              testing::ElementsAre(0x4dfccaba, 0x190a87f0, 0xc47362ba, 0xb6b5242a));
}

TEST(Random, TheExponentialDrawIsCloseToTheLogarithm) {
  for (const std::uint32_t bits : {1U, 1001U, 3U << 20, 1U << 31, 3U << 30, ~0U})
    EXPECT_NEAR(exponential_draw(bits), -std::log(bits * 0x1p-32) + 0.03, 0.0301) << bits;
}

TEST(Resampling, GivesPlacesInProportionAndLeavesSurvivorsWhereTheyAre) {
  // The weights are 0, 3, 0 and 1.
  const std::vector<double> energies{kInfinity, 7 - std::log(3), 1e9, 7};
  for (const double offset : {0.01, 0.5, 0.99})
    EXPECT_THAT(resample_by_energy(energies, offset), testing::ElementsAre(1, 1, 1, 3));
  EXPECT_THAT(resample_by_energy(std::vector(3, 5.0), 0), testing::ElementsAre(0, 1, 2));
}

TEST(Random, ShufflesMakeEveryOrderEquallyOften) {
  Random random({3});
  std::vector<int> counts(6);
  for (int draw = 0; draw < 60'000; ++draw) {
    std::vector<int> items{0, 1, 2};
    random.shuffle(items);
    ++counts[2 * items[0] + (items[1] < items[2] ? 0 : 1)];
  }
  EXPECT_LT(chi_squared(counts, std::vector<double>(6, 1)), chi_squared_limit(6));
}

TEST(Random, NormalNumbersFallWithinOneAndTwoDeviationsAsTheyShould) {
  Random random({3});
  std::vector<int> counts(3);
  for (int draw = 0; draw < 100'000; ++draw) {
    ++counts[std::min(2, static_cast<int>(std::abs(random.normal())))];
  }
  EXPECT_LT(chi_squared(counts, {0.682689, 0.271811, 0.045500}), chi_squared_limit(3));
}

TEST(EliteSet, KeepsTheBestDistinctFeasibleSolutions) {
  EliteSet elite(2);
  EXPECT_FALSE(elite.offer({kInfinity, {0}}));
  EXPECT_TRUE(elite.offer({5, {1}}));
  EXPECT_FALSE(elite.offer({5, {1}}));
  EXPECT_TRUE(elite.offer({5, {2}}));
  EXPECT_FALSE(elite.offer({5, {3}}));
  EXPECT_TRUE(elite.offer({4, {4}}));
  EXPECT_THAT(elite.solutions(), testing::ElementsAre(Solution{4, {4}}, Solution{5, {1}}));
}

TEST(Archive, InfinitySurvives) {
  Solution read{0, {}};
  from_bytes(to_bytes(Solution{kInfinity, {3, 1}}), read);
  EXPECT_EQ(read, (Solution{kInfinity, {3, 1}}));
}

TEST(Parallel, AnExceptionInAThreadReachesTheCaller) {
  const auto work = [](int task, int /*thread*/) {
    if (task == 5) throw std::range_error("five");
  };
  EXPECT_THROW(parallel_for(3, 10, work), std::range_error);
}

TEST(Bound, ProvesOptimalOnlyWhatMeetsIt) {
  EXPECT_TRUE((Bound{100, ""}.proves_optimal(100)));
  EXPECT_FALSE((Bound{1e12, ""}.proves_optimal(1e12 + 1)));
  EXPECT_FALSE(Bound().proves_optimal(0));
  EXPECT_FALSE((Bound{100, ""}.proves_optimal(kInfinity)));
}

}  // namespace
}  // namespace atta::test
