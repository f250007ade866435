#include <gmock/gmock.h>

#include "colonies/network/device/device_pricer.hpp"
#include "tests/support/company_batches.hpp"

namespace atta::test {
namespace {

class NetworkDevice : public CompanyBatch {};

// More ants than a warp has lanes, which end after different numbers of steps.
TEST_P(NetworkDevice, PricesAntsAsTheHostDoesAndRepeatsToTheBit) {
  network::AntBatch batch = draw_batch(34);
  for (int ant = 0; auto& own : batch.ants) own.limits.evaluations = ant++ % 8 == 0 ? 5 : 1;
  const auto on_host = network::make_host_pricer()->price(batch, {});
  const auto device = network::make_device_pricer(1);
  const auto prices = device->price(batch, {});
  std::ranges::reverse(batch.ants);
  auto again = device->price(batch, {});
  std::ranges::reverse(again);
  const double enough = batch.ants.front().limits.enough;
  for (std::size_t ant = 0; ant < prices.size(); ++ant) {
    EXPECT_NEAR(std::min(prices[ant].value, enough), std::min(on_host[ant].value, enough),
                1e-5 * enough);
    EXPECT_EQ(prices[ant].multipliers.size(), on_host[ant].multipliers.size());
    EXPECT_EQ(prices[ant].value, again[ant].value);
    EXPECT_EQ(prices[ant].multipliers, again[ant].multipliers);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, NetworkDevice, testing::Range(0, 4));

TEST(NetworkOnDevice, PassesItsOwnCheck) { EXPECT_TRUE(network::check_pricer()); }

}  // namespace
}  // namespace atta::test
