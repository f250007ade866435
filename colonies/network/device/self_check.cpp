#include <cmath>
#include "colonies/network/batch/set_pricing.hpp"
#include "colonies/network/device/device_pricer.hpp"
#include "colonies/network/model/generator.hpp"

namespace atta::network {

bool check_pricer() {
  const Preprocessing preprocessing(std::make_shared<const Network>(generate(
                                        {3, 4, 2, 2, Sourcing::kSingle, true, false, false}, 1)),
                                    {});
  PricedSet leader = priced_by(preprocessing, preprocessing.root);
  std::ranges::replace(leader.set, Status::kFree, Status::kOpen);
  leader.value = preprocessing.ceiling;
  std::vector<Status> other = leader.set;
  other.back() = Status::kClosed;
  const Likeness likeness(preprocessing.profiles);
  std::vector<double> prices;
  AntBatch batch = SetPricing(preprocessing, likeness).batch_of(leader, {other}, kInfinity, prices);
  for (AntBatch::Ant& ant : batch.ants) ant.limits.evaluations = 3;
  return std::ranges::equal(
      make_device_pricer(1)->price(batch, {}), make_host_pricer()->price(batch, {}),
      [](const Price& own, const Price& known) {
        return std::abs(own.value - known.value) < 1e-4 * std::abs(known.value);
      });
}

}  // namespace atta::network
