#include "colonies/gpu/ants.cuh"
#include "colonies/network/bounds/scalar_arithmetic.hpp"
#include "colonies/network/device/batch_jobs.hpp"

#define ATTA_TARGET on_device
#include "colonies/network/bounds/dual_steps.hpp"
#undef ATTA_TARGET

namespace atta::network {

/// The ant of one thread. See DualSteps.
template <class Warp>
struct ThreadAnt : ScalarArithmetic<float> {
  const BatchView& batch;
  int slot;

  /// A number too large for the sum only has to make the ant look hopeless.
  ATTA_PORTABLE static void add_quanta(std::int64_t& total, double quanta, double most) {
    Warp::add(total, llrint(portable::clamp(quanta, -most, most)));
  }

  ATTA_PORTABLE float openness(int site) const { return batch.openness[batch.cell(site, slot)]; }
  ATTA_PORTABLE float price(int row) const { return batch.prices[batch.cell(row, slot)]; }
  ATTA_PORTABLE float use(int row) const { return batch.use(row, slot); }
  ATTA_PORTABLE float share(int arc) const { return batch.shares[batch.cell(arc, slot)]; }
  ATTA_PORTABLE void set_price(int row, float value) const {
    batch.prices[batch.cell(row, slot)] = value;
  }
  ATTA_PORTABLE void set_share(int arc, float value) const {
    batch.shares[batch.cell(arc, slot)] = value;
  }
  ATTA_PORTABLE void add_use(int row, float value) const {
    add_quanta(batch.uses[batch.cell(row, slot)], value / batch.use_quanta[row], 0x1p58);
  }
  ATTA_PORTABLE void add_value(double value) const {
    add_quanta(batch.values[slot], value / batch.value_quantum, 0x1p42);
  }
  ATTA_PORTABLE static void note_flow(int /*arc*/, float /*flow*/) {}

  /// The items are the rows, and then the sites.
  ATTA_PORTABLE void load(int item) const {
    if (item == 0) batch.values[slot] = 0;
    if (const int site = item - batch.rows; site >= 0) {
      const Status status =
          batch.sets[static_cast<std::size_t>(batch.ants[slot]) * batch.sites + site];
      batch.openness[batch.cell(site, slot)] = status == Status::kOpen ? 1 : 0;
      return;
    }
    batch.uses[batch.cell(item, slot)] = 0;
    const Climb climb = batch.climb_in(slot);
    if (const int index = item - batch.first_multiplier; index >= 0 && index < climb.size)
      set_price(item, static_cast<float>(
                          (climb.state->evaluations == 0 ? batch.start : climb.trial())[index]));
  }
};

template <Pass kPass>
template <class Warp, class MustStop>
ATTA_PORTABLE void DualPass<kPass>::walk(int index, const MustStop& /*must_stop*/) const {
  const int first = index / batch.warps_across() * kItems;
  Warp::each(BatchView::kLanes, [&](int lane) {
    const int slot = index % batch.warps_across() * BatchView::kLanes + lane;
    if (slot >= batch.slots) return;
    const CoreView& core = batch.core;
    const on_device::DualSteps<ThreadAnt<Warp>> steps{core, {{}, batch, slot}};
    [[maybe_unused]] double value = 0;
    for (int item = first; item < portable::min(first + kItems, count); ++item) {
      if constexpr (kPass == Pass::kLoad) steps.ants.load(item);
      if constexpr (kPass == Pass::kPriceNodes) steps.price_node(nodes[item]);
      if constexpr (kPass == Pass::kPriceTiles) steps.price_tile(core.tiles[item]);
      if constexpr (kPass == Pass::kServe) value += steps.serve_or_settle(item);
      if constexpr (kPass == Pass::kTraceTiles) steps.trace_tile(core.tiles[item]);
      if constexpr (kPass == Pass::kTraceNodes) steps.trace_node(nodes[item]);
    }
    if constexpr (kPass == Pass::kServe) steps.ants.add_value(value);
  });
}

}  // namespace atta::network

namespace atta::gpu {

template struct Ants<network::DualPass<network::Pass::kLoad>>;
template struct Ants<network::DualPass<network::Pass::kPriceNodes>>;
template struct Ants<network::DualPass<network::Pass::kPriceTiles>>;
template struct Ants<network::DualPass<network::Pass::kServe>>;
template struct Ants<network::DualPass<network::Pass::kTraceTiles>>;
template struct Ants<network::DualPass<network::Pass::kTraceNodes>>;
template struct Ants<network::AdvanceClimbs>;

}  // namespace atta::gpu
