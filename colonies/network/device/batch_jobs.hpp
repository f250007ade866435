#pragma once

#include <cstddef>
#include <cstdint>
#include "colonies/maths/climb.hpp"
#include "colonies/network/bounds/core_view.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::network {

/// A batch in device memory. The ants that still climb have a slot each, and 32 slots a warp. So
/// all lanes take the same arcs, and their loads and stores are next to each other.
struct BatchView {
  static constexpr int kLanes = 32;

  CoreView core;
  int sites;
  int rows;  ///< with those of the tiles
  int first_multiplier;
  const double* limits;  ///< by row
  /// Threads add up uses and values in whole multiples of these, so that their order changes
  /// nothing.
  const float* use_quanta;
  double value_quantum;

  int stride;  ///< slots in each of the next five arrays, which have the slot as their last index
  float* openness;
  float* prices;
  std::int64_t* uses;
  float* shares;
  std::int64_t* values;

  int slots;
  const int* ants;     ///< by slot
  const Status* sets;  ///< by ant and site
  const double* start;
  Climb first_climb;  ///< those of the other ants follow it

  ATTA_PORTABLE int warps_across() const { return (slots + kLanes - 1) / kLanes; }
  ATTA_PORTABLE std::size_t cell(int index, int slot) const {
    return static_cast<std::size_t>(index) * stride + slot;
  }
  ATTA_PORTABLE float use(int row, int slot) const {
    return static_cast<float>(uses[cell(row, slot)]) * use_quanta[row];
  }
  ATTA_PORTABLE Climb climb_in(int slot) const {
    Climb climb = first_climb;
    const auto before = static_cast<std::size_t>(ants[slot]) * climb.size;
    climb.state += ants[slot];
    climb.doubles += Climb::kDoubles * before;
    climb.floats += Climb::kFloats * before;
    return climb;
  }
};

/// The passes of one evaluation, in their order. Those over nodes come once for each level.
enum class Pass : std::uint8_t {
  kLoad,
  kPriceNodes,
  kPriceTiles,
  kServe,
  kTraceTiles,
  kTraceNodes
};

/// A warp takes a few items for 32 ants.
template <Pass kPass>
struct DualPass {
  static constexpr int kItems = kPass == Pass::kLoad ? 16 : kPass == Pass::kServe ? 4 : 1;

  BatchView batch;
  int count;
  const int* nodes = nullptr;  ///< of the level

  int warps() const { return (count + kItems - 1) / kItems * batch.warps_across(); }
  template <class Warp, class MustStop>
  ATTA_PORTABLE void walk(int index, const MustStop& must_stop) const;
};

/// A warp takes an ant's evaluation, and chooses its next multipliers.
struct AdvanceClimbs {
  BatchView batch;

  template <class Warp, class MustStop>
  ATTA_PORTABLE void walk(int slot, const MustStop& /*must_stop*/) const {
    const Climb climb = batch.climb_in(slot);
    if (climb.state->is_done) return;
    if (climb.state->evaluations == 0)
      Warp::each(climb.size, [&](int index) { climb.trial()[index] = batch.start[index]; });
    const double charges = Warp::real_sum(climb.size, [&](int index) {
      const int row = batch.first_multiplier + index;
      return batch.prices[batch.cell(row, slot)] * batch.limits[row];
    });
    climb.advance<Warp>(static_cast<double>(batch.values[slot]) * batch.value_quantum - charges,
                        [&](int index) {
                          return batch.use(batch.first_multiplier + index, slot) -
                                 batch.limits[batch.first_multiplier + index];
                        });
  }
};

}  // namespace atta::network
