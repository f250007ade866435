#include "colonies/sites/bounds/lane_kernels.hpp"

#include <array>
#include <bit>

#include "colonies/core/vector_targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colonies/sites/bounds/lane_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace atta::sites::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <bool kVariance, class D>
HWY_INLINE std::uint64_t profitable_bits(D d, const LaneArrays& lanes, Load prices, int first) {
  auto charge = hn::LoadU(d, lanes.demands + first) * hn::Set(d, prices.demand);
  if constexpr (kVariance)
    charge = charge + hn::LoadU(d, lanes.variances + first) * hn::Set(d, prices.variance);
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(
      d, hn::LoadU(d, lanes.multipliers + first) - hn::LoadU(d, lanes.costs + first) > charge,
      bits.data());
  return bits[0];
}

template <bool kVariance>
int scan(const LaneArrays lanes, Load prices, std::int32_t* found) {
  const hn::CappedTag<double, 8> d;
  constexpr int kLanes = hn::MaxLanes(decltype(d)());
  int count = 0;
  for (int first = 0; first < lanes.count; first += 64) {
    const int size = HWY_MIN(64, lanes.count - first);
    std::uint64_t bits = 0;
    int done = 0;
    for (; done + kLanes <= size; done += kLanes) {
      bits |= profitable_bits<kVariance>(d, lanes, prices, first + done) << done;
    }
    for (; done < size; ++done) {
      bits |= profitable_bits<kVariance>(hn::CappedTag<double, 1>(), lanes, prices, first + done)
              << done;
    }
    for (; bits != 0; bits &= bits - 1) found[count++] = first + std::countr_zero(bits);
  }
  return count;
}

int scan_lanes(const LaneArrays& lanes, Load prices, std::int32_t* found) {
  return prices.variance == 0 ? scan<false>(lanes, prices, found)
                              : scan<true>(lanes, prices, found);
}

}  // namespace
}  // namespace atta::sites::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atta::sites {

HWY_EXPORT(scan_lanes);

int find_profitable(const LaneArrays& lanes, Load prices, std::int32_t* found) {
  return HWY_DYNAMIC_DISPATCH(scan_lanes)(lanes, prices, found);
}

}  // namespace atta::sites
#endif
