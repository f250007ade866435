#include "colonies/core/warp.hpp"
#include "colonies/purchasing/bounds/order_fronts.hpp"
#include "colonies/purchasing/device/device_swarm.hpp"

namespace atta::purchasing {

SwarmSize::SwarmSize(const MarketView& market, const Parameters& resolved) {
  using Ant = SupplierAnt<HostWarp>;
  using Tuning = SupplierColonyTuning;
  const std::size_t record = sizeof(std::uint32_t) * Ant::record_size(market.suppliers);
  const std::size_t desk = sizeof(Cents) * Ant::cents_needed(market) +
                           sizeof(int) * Ant::ints_needed(market) + 2 * record;
  fewest_ants =
      *resolved.scouts != kFillTheDevice ? *resolved.scouts : resident_ants(market.suppliers);
  const std::size_t scouts = fewest_ants;
  warps = static_cast<int>(std::clamp<std::size_t>(Tuning::kDeskBytes / desk, 1, scouts));
  const std::size_t rounds = std::clamp<std::size_t>(Tuning::kRecordBytes / (scouts * record), 1,
                                                     resolved.timed ? Tuning::kMostRounds : 1);
  most_ants = static_cast<int>(scouts * rounds);

  const std::size_t orders = market.order_count;
  const std::size_t trails = 20 * kBands * orders * (market.suppliers + ChoiceTable::kLongBlock);
  const std::size_t costs = sizeof(Cents) * (market.suppliers + 6) * (market.item_count + 1);
  const std::size_t levels =
      market.orders[orders - 1].first_level + market.orders[orders - 1].levels;
  bytes = trails + costs + 64 * orders + 2 * sizeof(Claim) * levels + warps * desk +
          most_ants * record + 1024;
}

SwarmSize SwarmSize::of(const Market& market, const Parameters& resolved) {
  const std::vector<MarketView::Order> orders = orders_of(market, item_levels(market));
  return {shape_of(orders, market.suppliers()), resolved};
}

}  // namespace atta::purchasing
