// On a GPU these stop kernels that are running, and would hang if a stop waited for them.

#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "colonies/tour/device/device_parts.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

/// More ants than a device holds at once, which would each kick for hours.
class EndlessWave : public testing::Test {
 protected:
  void send(int kicks) {
    parts_->send(std::array{&tour_}, weights_, {.ants = ants_, .kicks = kicks});
    if (kicks == 0 || is_emulated_) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    EXPECT_FALSE(gpu::is_idle());
  }

  static constexpr int kForHours = 1 << 30;
  const bool is_emulated_ = gpu::backend_built() == "emulated";
  const int ants_ = is_emulated_ ? 5 : 10'000;
  const tour::Preprocessing preprocessing_{
      std::make_shared<tour::Instance>(random_matrix(20, true, 1)), 1, {}};
  tour::Tour tour_{identity_order(20), preprocessing_.metric()};
  const std::vector<float> weights_ =
      std::vector<float>(preprocessing_.candidate_lists().all().size(), 1);
  std::optional<tour::DeviceParts> parts_{std::in_place, preprocessing_,
                                          Parameters{.scouts = ants_}};
};

TEST_F(EndlessWave, EndsAtTheDeadlineAndLeavesTheNextWaveItsTime) {
  for (int round = 0; round < 2; ++round) {
    send(kForHours);
    EXPECT_EQ(parts_->collect(Deadline({}, 0)).back().size, 20);
    send(0);
    EXPECT_GT(parts_->collect({}).back().gain, 0);
  }
}

TEST_F(EndlessWave, EndsWhenItsMemoryIsGivenBack) {
  send(kForHours);
  parts_.reset();
  EXPECT_TRUE(gpu::is_idle());
}

}  // namespace
}  // namespace atta::test
