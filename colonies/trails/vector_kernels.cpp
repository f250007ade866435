#include "colonies/trails/vector_kernels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "colonies/core/error.hpp"
#include "colonies/core/vector_targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colonies/trails/vector_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace atta::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int kBlock = ChoiceTable::kShortBlock;
constexpr int kLongBlock = ChoiceTable::kLongBlock;
using BlockTag = hn::CappedTag<float, kBlock>;
using LongTag = hn::CappedTag<float, 16>;

/// A row as one ant sees it: the weights of closed targets read as zero.
template <bool kListed>
struct OpenRow {
  const float* weights;
  const std::int32_t* targets;
  const OpenSet& open;

  HWY_INLINE int target(int slot) const { return kListed ? targets[slot] : slot; }
  HWY_INLINE float at(int slot) const {
    return weights[slot] * static_cast<float>(-open.flags()[target(slot)]);
  }

  template <class D>
  HWY_INLINE hn::Vec<D> load(D d, int slot) const {
    const hn::RebindToSigned<D> di;
    if constexpr (kListed) {
      // Scalar loads beat the gather instruction, which is microcoded on many CPUs.
      const auto bits = hn::Set(di, open.bits_of<hn::MaxLanes(D())>(targets + slot));
      const auto mask = hn::TestBit(bits, hn::Set(di, 1) << hn::Iota(di, 0));
      return hn::IfThenElseZero(hn::RebindMask(d, mask), hn::Load(d, weights + slot));
    } else {
      const auto flags = hn::LoadU(hn::Rebind<std::int8_t, D>(), open.flags() + slot);
      return hn::And(hn::BitCast(d, hn::PromoteTo(di, flags)), hn::Load(d, weights + slot));
    }
  }
};

/// The rows of a ChoiceTable that some ants stand on.
template <bool kListed>
struct Rows {
  HWY_INLINE OpenRow<kListed> of(int ant) const {
    const std::size_t first = static_cast<std::size_t>(decisions.rows[ant]) * stride;
    return {weights + first, kListed ? targets + first : nullptr, decisions.open[ant]};
  }
  /// Rounding lands a roulette on a closed slot about once in 10⁷ spins; that is no answer.
  HWY_INLINE void answer(int ant, int slot) const {
    // Ants are often refused, and a branch here would be mispredicted.
    const int cell = decisions.rows[ant] * stride + std::max(slot, 0);
    const int target = kListed ? targets[cell] : std::max(slot, 0);
    const int refusal = (slot >> 31) | ~decisions.open[ant].flags()[target];
    decisions.cells[ant] = cell;
    decisions.targets[ant] = target | refusal;
  }

  const float* weights;
  const std::int32_t* targets;
  int stride;
  Decisions& decisions;
};

/// As `unit_interval`.
template <class D>
HWY_INLINE hn::Vec<D> unit_intervals(D d, hn::Vec<hn::RebindToUnsigned<D>> bits) {
  return hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<D>(), hn::ShiftRight<8>(bits))) *
         hn::Set(d, 0x1p-24F);
}

using Block = std::array<float, kBlock>;
using Square = std::array<Block, kBlock>;

HWY_INLINE void transpose(const Block* rows, Square& columns) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  const BlockTag d;
  const hn::Repartition<double, BlockTag> pairs;
  std::array<hn::Vec<BlockTag>, kBlock> v{};
  for (int first = 0; first < kBlock; first += 4) {
    const auto load = [&](int row) HWY_ATTR { return hn::Load(d, rows[first + row].data()); };
    const auto low01 = hn::BitCast(pairs, hn::InterleaveLower(d, load(0), load(1)));
    const auto high01 = hn::BitCast(pairs, hn::InterleaveUpper(d, load(0), load(1)));
    const auto low23 = hn::BitCast(pairs, hn::InterleaveLower(d, load(2), load(3)));
    const auto high23 = hn::BitCast(pairs, hn::InterleaveUpper(d, load(2), load(3)));
    v[first] = hn::BitCast(d, hn::InterleaveLower(pairs, low01, low23));
    v[first + 1] = hn::BitCast(d, hn::InterleaveUpper(pairs, low01, low23));
    v[first + 2] = hn::BitCast(d, hn::InterleaveLower(pairs, high01, high23));
    v[first + 3] = hn::BitCast(d, hn::InterleaveUpper(pairs, high01, high23));
  }
  for (int column = 0; column < 4; ++column) {
    hn::Store(hn::ConcatLowerLower(d, v[column + 4], v[column]), d, columns[column].data());
    hn::Store(hn::ConcatUpperUpper(d, v[column + 4], v[column]), d, columns[column + 4].data());
  }
#else
  for (int row = 0; row < kBlock; ++row) {
    for (int column = 0; column < kBlock; ++column) columns[column][row] = rows[row][column];
  }
#endif
}

/// Roulette wheels of kBlocks × 8 slots, eight ants at a time. A wheel runs down each of its eight
/// columns in turn. The sums down columns use a vector across slots, and those across columns a
/// vector across ants, so no step waits for a prefix sum within a vector.
template <int kBlocks>
class Wheels {
 public:
  /// `row.load(tag, slot)` gives the weights from that slot on.
  template <class Row>
  HWY_INLINE void fill(int ant, const Row& row) {
    const BlockTag d;
    for (int lane = 0; lane < kBlock; lane += kLanes) {
      auto sum = row.load(d, lane);
      hn::Store(sum, d, &down_[0][ant][lane]);
#pragma GCC unroll 8
      for (int block = 1; block < kBlocks; ++block) {
        sum = sum + row.load(d, block * kBlock + lane);
        hn::Store(sum, d, &down_[block][ant][lane]);
      }
    }
  }

  /// After `fill` for each decision.
  HWY_INLINE void spin(const Decisions& decisions) {
    for (int ant = decisions.count; ant % kBlock != 0; ++ant) down_.back()[ant] = {};
    const BlockTag d;
    const hn::RebindToSigned<BlockTag> di;
    HWY_ALIGN Square columns;
    for (int ant = 0; ant < decisions.count; ant += kLanes) {
      if (ant % kBlock == 0) transpose(&down_.back()[ant], columns);
      std::array<hn::Vec<BlockTag>, kBlock> across{hn::Load(d, &columns[0][ant % kBlock])};
      for (int column = 1; column < kBlock; ++column) {
        across[column] = across[column - 1] + hn::Load(d, &columns[column][ant % kBlock]);
      }
      const auto mark =
          across.back() *
          unit_intervals(d, hn::LoadU(hn::RebindToUnsigned<BlockTag>(), &decisions.draws[ant]));
      auto chosen = hn::Zero(di);
      auto before = hn::Zero(d);
      for (int column = 0; column + 1 < kBlock; ++column) {
        const auto passed = across[column] <= mark;
        chosen = chosen - hn::BitCast(di, hn::VecFromMask(d, passed));
        before = hn::IfThenElse(passed, across[column], before);
      }
      const auto too_light = across.back() < hn::Set(d, kLeastReliableWeight);
      hn::Store(chosen, di, &columns_[ant]);
      hn::Store(hn::Or(chosen, hn::BitCast(di, hn::VecFromMask(d, too_light))), di,
                &first_slots_[ant]);
      hn::Store(hn::IfThenElse(too_light, hn::Set(d, -1), mark - before), d, &marks_[ant]);
    }
  }

  /// Where an ant's wheel stopped; −1 if its weights are too small.
  HWY_INLINE int slot(int ant) const {
    int slot = first_slots_[ant];
    for (int block = 0; block + 1 < kBlocks; ++block) {
      slot += static_cast<int>(down_[block][ant][columns_[ant]] <= marks_[ant]) * kBlock;
    }
    return slot;
  }

 private:
  static constexpr int kLanes = hn::MaxLanes(BlockTag());

  HWY_ALIGN std::array<Decisions::Each<Block>, kBlocks>
      down_;  ///< running sums, by block, ant and column
  HWY_ALIGN Decisions::Each<float> marks_;
  HWY_ALIGN Decisions::Each<std::int32_t> columns_;
  HWY_ALIGN Decisions::Each<std::int32_t> first_slots_;  ///< the column, or −1
};

/// An ant sees its OpenRow as a `View`.
template <int kBlocks, class View>
HWY_NOINLINE void spin_short_rows(Rows<true> rows) {
  rows.stride = kBlocks * kBlock;
  const int count = rows.decisions.count;
  Wheels<kBlocks> wheels;
  for (int ant = 0; ant < count; ++ant) wheels.fill(ant, View(rows.of(ant)));
  wheels.spin(rows.decisions);
  for (int ant = 0; ant < count; ++ant) rows.answer(ant, wheels.slot(ant));
}

#if HWY_TARGET == HWY_AVX3
/// Looks up 16 flags at once in OpenSet::words(), of which a pair of registers holds 1,024 bits.
template <int kBlocks, int kPairs>
class RowByBits {
 public:
  HWY_INLINE explicit RowByBits(const OpenRow<true>& row) : weights_(row.weights) {
    for (int block = 0; block < kBlocks; block += 2) {
      const __m512i targets = _mm512_maskz_loadu_epi32(block + 1 < kBlocks ? 0xffff : 0xff,
                                                       row.targets + block * kBlock);
      const auto look_up = [&](int pair) HWY_ATTR {
        const std::uint32_t* words = row.open.words() + 32 * pair;
        return _mm512_permutex2var_epi32(_mm512_load_si512(words),
                                         _mm512_maskz_srli_epi32(0xffff, targets, 5),
                                         _mm512_load_si512(words + 16));
      };
      __m512i words = look_up(0);
      if constexpr (kPairs == 2) {
        words = _mm512_mask_blend_epi32(_mm512_test_epi32_mask(targets, _mm512_set1_epi32(1024)),
                                        words, look_up(1));
      }
      open_[block / 2] = _mm512_test_epi32_mask(
          words, _mm512_maskz_rolv_epi32(0xffff, _mm512_set1_epi32(1), targets));
    }
  }

  HWY_INLINE hn::Vec<BlockTag> load(BlockTag /*d*/, int slot) const {
    const __mmask16 open = open_[slot / 16];
    return {
        _mm256_maskz_load_ps(slot % 16 == 0 ? open : _kshiftri_mask16(open, 8), weights_ + slot)};
  }

 private:
  const float* weights_;
  std::array<__mmask16, (kBlocks + 1) / 2> open_{};
};
#endif

template <int kBlocks>
HWY_INLINE void spin_short_rows(const Rows<true> rows, [[maybe_unused]] int columns) {
#if HWY_TARGET == HWY_AVX3
  if (columns < 1024) return spin_short_rows<kBlocks, RowByBits<kBlocks, 1>>(rows);
  if (columns <= OpenSet::kMostAsBits) return spin_short_rows<kBlocks, RowByBits<kBlocks, 2>>(rows);
#endif
  spin_short_rows<kBlocks, OpenRow<true>>(rows);
}

/// The sums of a row's slots that are 64 apart.
struct FoldedRow {
  HWY_INLINE hn::Vec<BlockTag> load(BlockTag d, int slot) const { return hn::Load(d, &sums[slot]); }

  HWY_ALIGN std::array<float, kLongBlock> sums;
};

template <class Row>
HWY_INLINE void fold(const Row& row, int stride, FoldedRow& folded) {
  const LongTag d;
  constexpr int kLanes = hn::MaxLanes(LongTag());
  std::array<hn::Vec<LongTag>, kLongBlock / kLanes> partial{};
  partial.fill(hn::Zero(d));
  for (int block = 0; block < stride / kLongBlock; ++block) {
#pragma GCC unroll 8
    for (int part = 0; part < kLongBlock / kLanes; ++part) {
      partial[part] = partial[part] + row.load(d, block * kLongBlock + part * kLanes);
    }
  }
  for (std::size_t part = 0; part < partial.size(); ++part) {
    hn::Store(partial[part], d, &folded.sums[part * kLanes]);
  }
}

/// One spin picks among a row's 64 folded sums, and a second among the slots of that sum.
template <bool kListed>
HWY_NOINLINE void spin_long_rows(const Rows<kListed> rows) {
  const Decisions& decisions = rows.decisions;
  Decisions::Each<FoldedRow> folded;
  Wheels<kLongBlock / kBlock> wheels;
  for (int ant = 0; ant < decisions.count; ++ant) {
    fold(rows.of(ant), rows.stride, folded[ant]);
    wheels.fill(ant, folded[ant]);
  }
  wheels.spin(decisions);
  for (int ant = 0; ant < decisions.count; ++ant) {
    const int first = wheels.slot(ant);
    int chosen = first;
    if (first >= 0) {
      const auto row = rows.of(ant);
      const float mark = folded[ant].sums[first] * unit_interval(mix_bits(decisions.draws[ant]));
      float sum = 0;
      for (int slot = first; slot < rows.stride - kLongBlock; slot += kLongBlock) {
        sum += row.at(slot);
        chosen += static_cast<int>(sum <= mark) * kLongBlock;
      }
    }
    rows.answer(ant, chosen);
  }
}

/// The first slot with the largest weight, or weight × uniform if `kNoisy`; −1 if that is too
/// small.
template <bool kNoisy, class D, class Row>
HWY_INLINE int heaviest(D d, const Row& row, int stride, std::uint32_t draw) {
  const hn::RebindToSigned<D> di;
  const hn::RebindToUnsigned<D> du;
  auto best = hn::Zero(d);
  auto best_slots = hn::Zero(di);
  for (int slot = 0; slot < stride; slot += static_cast<int>(hn::Lanes(d))) {
    const auto slots = hn::Iota(di, 0) + hn::Set(di, slot);
    auto scores = row.load(d, slot);
    if constexpr (kNoisy) {
      auto x = hn::BitCast(du, slots) * hn::Set(du, kGoldenRatio) + hn::Set(du, draw);
      x = hn::Xor(x, hn::ShiftRight<16>(x)) * hn::Set(du, kMixFirst);
      x = hn::Xor(x, hn::ShiftRight<15>(x)) * hn::Set(du, kMixSecond);
      scores = scores * unit_intervals(d, x);
    }
    best_slots = hn::IfThenElse(hn::RebindMask(di, scores > best), slots, best_slots);
    best = hn::Max(best, scores);
  }
  const auto top = hn::MaxOfLanes(d, best);
  if (hn::GetLane(top) < kLeastReliableWeight) return -1;
  const auto tied =
      hn::IfThenElse(hn::RebindMask(di, best == top), best_slots, hn::Set(di, stride));
  return hn::GetLane(hn::MinOfLanes(di, tied));
}

template <bool kListed, class D>
HWY_NOINLINE void scan_rows(D d, Selection rule, const Rows<kListed> rows) {
  if (rule == Selection::kRoulette) return spin_long_rows(rows);
  for (int ant = 0; ant < rows.decisions.count; ++ant) {
    const std::uint32_t draw = rows.decisions.draws[ant];
    rows.answer(ant, rule == Selection::kGreedy
                         ? heaviest<false>(d, rows.of(ant), rows.stride, draw)
                         : heaviest<true>(d, rows.of(ant), rows.stride, draw));
  }
}

void select(Selection rule, const ChoiceTable& table, const float* weights, Decisions& decisions) {
  static_assert(Decisions::kMost % kBlock == 0);
  if (table.is_complete())
    return scan_rows(LongTag(), rule, Rows<false>{weights, nullptr, table.stride(), decisions});
  const Rows<true> rows{weights, table.targets(), table.stride(), decisions};
  switch (rule == Selection::kRoulette ? table.stride() / kBlock : 0) {
    case 1:
      return spin_short_rows<1>(rows, table.columns());
    case 2:
      return spin_short_rows<2>(rows, table.columns());
    case 3:
      return spin_short_rows<3>(rows, table.columns());
    case 4:
      return spin_short_rows<4>(rows, table.columns());
    default:
      return scan_rows(BlockTag(), rule, rows);
  }
}

std::int64_t compiled_target() { return HWY_TARGET; }

}  // namespace
}  // namespace atta::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atta {
namespace {

HWY_EXPORT(select);
HWY_EXPORT(compiled_target);

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_AVX2) return "avx2";
  return target == HWY_EMU128 || target == HWY_SCALAR ? "portable" : "neon";
}

const std::vector<std::int64_t>& runnable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

void select_targets(Selection rule, const ChoiceTable& table, const float* weights,
                    Decisions& decisions) {
  HWY_DYNAMIC_DISPATCH(select)(rule, table, weights, decisions);
}

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : runnable_targets()) {
    if (names.empty() || names.back() != name_of(target)) names.push_back(name_of(target));
  }
  return names;
}

std::string instruction_set_in_use() { return name_of(HWY_DYNAMIC_DISPATCH(compiled_target)()); }

void use_instruction_set(const std::string& name) {
  for (const std::int64_t target : runnable_targets()) {
    if (name_of(target) == name) return hwy::GetChosenTarget().Update(target);
  }
  throw InputError(fmt::format("this CPU has no instruction set '{}'; it has {}", name,
                               fmt::join(instruction_sets(), ", ")));
}

}  // namespace atta
#endif
