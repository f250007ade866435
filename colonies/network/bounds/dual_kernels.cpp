#include "colonies/network/bounds/dual_kernels.hpp"

#include <algorithm>
#include <array>

#include "colonies/core/portable.hpp"
#include "colonies/core/vector_targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colonies/network/bounds/dual_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
#undef ATTA_TARGET
#define ATTA_TARGET HWY_NAMESPACE
#include "colonies/network/bounds/dual_steps.hpp"

namespace atta::network::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::ScalableTag<double>;
constexpr int kDoubles = hn::MaxLanes(Doubles());

HWY_INLINE hn::Vec<Doubles> load_doubles(const double* at) { return hn::LoadU(Doubles(), at); }
HWY_INLINE hn::Vec<Doubles> load_doubles(const float* at) {
  return hn::PromoteTo(Doubles(), hn::LoadU(hn::Rebind<float, Doubles>(), at));
}

template <class Number>
HWY_INLINE double dot_of(const Number* own, const double* other, int size) {
  const Doubles d;
  std::array sums{hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
  int at = 0;
  while (at + std::ssize(sums) * kDoubles <= size) {
    for (auto& sum : sums) {
      sum = hn::MulAdd(load_doubles(own + at), load_doubles(other + at), sum);
      at += kDoubles;
    }
  }
  double total = hn::GetLane(hn::SumOfLanes(d, (sums[0] + sums[1]) + (sums[2] + sums[3])));
  for (; at < size; ++at) total += own[at] * other[at];
  return total;
}

double dot_here(const double* own, const double* other, int size) {
  return dot_of(own, other, size);
}

void price_tiles_here(const CoreView& core, double* prices) {
  for (const CoreView::Tile& tile : std::span(core.tiles, core.tile_count)) {
    for (int row = tile.first_row; const int start : tile.starts)
      prices[row++] = dot_of(core.quantities + start, prices + tile.first_dispatch, tile.cells);
  }
}

void trace_tiles_here(const CoreView& core, double* uses) {
  const Doubles d;
  for (const CoreView::Tile& tile : std::span(core.tiles, core.tile_count)) {
    double* sent = uses + tile.first_dispatch;
    for (int row = tile.first_row; const int start : tile.starts) {
      const double flow = uses[row++];
      if (flow == 0) continue;
      const float* basket = core.quantities + start;
      int at = 0;
      for (; at + kDoubles <= tile.cells; at += kDoubles)
        hn::StoreU(hn::MulAdd(load_doubles(basket + at), hn::Set(d, flow), load_doubles(sent + at)),
                   d, sent + at);
      for (; at < tile.cells; ++at) sent[at] += basket[at] * flow;
    }
  }
}

/// An ant in each lane. See DualSteps.
struct VectorAnts {
  using Tag = hn::ScalableTag<float>;
  using Real = hn::Vec<Tag>;
  static constexpr std::ptrdiff_t kAnts = hn::MaxLanes(Tag());

  AntVectors arrays;

  static Real all(float value) { return hn::Set(Tag(), value); }
  static Real mul_add(Real a, Real b, Real c) { return hn::MulAdd(a, b, c); }
  static Real min(Real a, Real b) { return hn::Min(a, b); }
  static Real exp(Real x) { return hn::Exp(Tag(), x); }
  static Real log(Real x) { return hn::Log(Tag(), x); }
  static bool any_below(Real a, Real b) { return !hn::AllFalse(Tag(), a < b); }
  static Real if_below(Real a, Real b, Real yes, Real no) { return hn::IfThenElse(a < b, yes, no); }

  Real openness(int site) const { return hn::Load(Tag(), arrays.openness + site * kAnts); }
  Real price(int row) const { return hn::Load(Tag(), arrays.prices + row * kAnts); }
  Real use(int row) const { return hn::Load(Tag(), arrays.uses + row * kAnts); }
  Real share(int arc) const { return hn::Load(Tag(), arrays.shares + arc * kAnts); }
  void set_price(int row, Real value) const {
    hn::Store(value, Tag(), arrays.prices + row * kAnts);
  }
  void add_use(int row, Real value) const {
    hn::Store(use(row) + value, Tag(), arrays.uses + row * kAnts);
  }
  void set_share(int arc, Real value) const {
    hn::Store(value, Tag(), arrays.shares + arc * kAnts);
  }
  static void note_flow(int /*arc*/, Real /*flow*/) {}
};

void choose_softly_here(float* costs, float* minima, int count) {
  const VectorAnts::Tag d;
  for (int at = 0; at < count; at += VectorAnts::kAnts) {
    VectorAnts::Real share = hn::Zero(d);
    hn::StoreU(DualSteps<VectorAnts>::soft_choice(hn::LoadU(d, costs + at), 1, share), d,
               minima + at);
    hn::StoreU(share, d, costs + at);
  }
}

/// In temperatures.
HWY_INLINE VectorAnts::Real excess_of(const NeedVectors& needs, int at) {
  const VectorAnts::Tag d;
  const auto rest = hn::Set(d, needs.lane_cost) - hn::LoadU(d, needs.multipliers + at);
  return hn::MulAdd(hn::LoadU(d, needs.scales + at), hn::LoadU(d, needs.prices + at), rest) *
         hn::Set(d, 1 / needs.heat);
}

HWY_FLATTEN double price_needs_here(const NeedVectors& needs) {
  const VectorAnts::Tag d;
  VectorAnts::Real sum = hn::Zero(d);
  for (int at = 0; at < needs.count; at += VectorAnts::kAnts) {
    VectorAnts::Real taken = hn::Zero(d);
    sum = hn::MulAdd(DualSteps<VectorAnts>::soft_choice(excess_of(needs, at), 1, taken),
                     hn::LoadU(d, needs.shares + at), sum);
  }
  return double{needs.heat} * hn::GetLane(hn::SumOfLanes(d, sum));
}

HWY_FLATTEN double trace_needs_here(const NeedVectors& needs, float openness, float* served,
                                    float* sent) {
  const VectorAnts::Tag d;
  VectorAnts::Real sum = hn::Zero(d);
  for (int at = 0; at < needs.count; at += VectorAnts::kAnts) {
    VectorAnts::Real taken = hn::Zero(d);
    DualSteps<VectorAnts>::soft_choice(excess_of(needs, at), 1, taken);
    taken = taken * hn::Set(d, openness) * hn::LoadU(d, needs.shares + at);
    sum = sum + taken;
    hn::StoreU(hn::LoadU(d, served + at) + taken, d, served + at);
    hn::StoreU(hn::MulAdd(taken, hn::LoadU(d, needs.scales + at), hn::LoadU(d, sent + at)), d,
               sent + at);
  }
  return hn::GetLane(hn::SumOfLanes(d, sum));
}

int ants_here() { return VectorAnts::kAnts; }

HWY_FLATTEN void evaluate_ants_here(const CoreView& core, const AntVectors& ants, double* values) {
  using Real = VectorAnts::Real;
  const DualSteps<VectorAnts> steps{core, {ants}};
  // A sum in single precision, with what its roundings have lost (Knuth's two-sum).
  Real sum = VectorAnts::all(0);
  Real lost = sum;
  for (int node = 0; node < core.first_order; ++node) steps.price_node(node);
  for (int tile = 0; tile < core.tile_count; ++tile) steps.price_tile(core.tiles[tile]);
  for (int item = 0; item < core.orders_and_singles(); ++item) {
    const Real term = steps.serve_or_settle(item);
    const Real next = sum + term;
    const Real added = next - sum;
    lost = lost + ((sum - (next - added)) + (term - added));
    sum = next;
  }
  for (int tile = 0; tile < core.tile_count; ++tile) steps.trace_tile(core.tiles[tile]);
  for (int node = core.first_order; node-- > 0;) steps.trace_node(node);

  std::fill_n(values, VectorAnts::kAnts, 0);
  for (const Real& part : {sum, lost}) {
    std::array<float, VectorAnts::kAnts> by_ant{};
    hn::StoreU(part, VectorAnts::Tag(), by_ant.data());
    for (std::size_t ant = 0; ant < by_ant.size(); ++ant) values[ant] += by_ant[ant];
  }
}

}  // namespace
}  // namespace atta::network::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atta::network {

HWY_EXPORT(dot_here);
HWY_EXPORT(price_tiles_here);
HWY_EXPORT(trace_tiles_here);
HWY_EXPORT(choose_softly_here);
HWY_EXPORT(price_needs_here);
HWY_EXPORT(trace_needs_here);
HWY_EXPORT(ants_here);
HWY_EXPORT(evaluate_ants_here);

double dot(std::span<const double> own, const double* other) {
  return HWY_DYNAMIC_DISPATCH(dot_here)(own.data(), other, static_cast<int>(own.size()));
}
void price_tiles(const CoreView& core, double* prices) {
  HWY_DYNAMIC_DISPATCH(price_tiles_here)(core, prices);
}
void trace_tiles(const CoreView& core, double* uses) {
  HWY_DYNAMIC_DISPATCH(trace_tiles_here)(core, uses);
}
void choose_softly(float* costs, float* minima, int count) {
  HWY_DYNAMIC_DISPATCH(choose_softly_here)(costs, minima, count);
}
double price_needs(const NeedVectors& needs) {
  return HWY_DYNAMIC_DISPATCH(price_needs_here)(needs);
}
double trace_needs(const NeedVectors& needs, float openness, float* served, float* sent) {
  return HWY_DYNAMIC_DISPATCH(trace_needs_here)(needs, openness, served, sent);
}
int ants_in_a_vector() { return HWY_DYNAMIC_DISPATCH(ants_here)(); }
void evaluate_ants(const CoreView& core, const AntVectors& ants, double* values) {
  HWY_DYNAMIC_DISPATCH(evaluate_ants_here)(core, ants, values);
}

}  // namespace atta::network
#endif
