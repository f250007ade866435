#include "colonies/core/vector_kernels.hpp"

#include <fmt/format.h>

#include <array>

#include "colonies/core/error.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colonies/core/vector_kernels.cpp"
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
  const std::int8_t* open;

  HWY_INLINE int target(int slot) const { return kListed ? targets[slot] : slot; }
  HWY_INLINE float at(int slot) const {
    return weights[slot] * static_cast<float>(-open[target(slot)]);
  }

  template <class D>
  HWY_INLINE hn::Vec<D> load(D d, int slot) const {
    const hn::RebindToSigned<D> di;
    if constexpr (kListed) {
      // Scalar loads beat the gather instruction, which is microcoded on many CPUs.
      std::int32_t negated_bits = 0;
#pragma GCC unroll 8
      for (int lane = hn::MaxLanes(D()) - 1; lane >= 0; --lane) {
        negated_bits = 2 * negated_bits + open[targets[slot + lane]];
      }
      const auto own_bit = hn::Set(di, 1) << hn::Iota(di, 0);
      const auto mask = hn::TestBit(hn::Set(di, -negated_bits), own_bit);
      return hn::IfThenElseZero(hn::RebindMask(d, mask), hn::Load(d, weights + slot));
    } else {
      const auto flags = hn::LoadU(hn::Rebind<std::int8_t, D>(), open + slot);
      return hn::And(hn::BitCast(d, hn::PromoteTo(di, flags)), hn::Load(d, weights + slot));
    }
  }
};

/// The weights of a ChoiceTable, by decision.
template <bool kListed>
struct Rows {
  Rows(const ChoiceTable& table, const float* all_weights)
      : weights(all_weights), targets(table.targets()), stride(table.stride()) {}

  HWY_INLINE OpenRow<kListed> of(const Decision& decision) const {
    const std::size_t first = static_cast<std::size_t>(decision.row) * stride;
    return {weights + first, kListed ? targets + first : nullptr, decision.open};
  }
  /// Rounding lands a roulette on a closed slot about once in 10⁷ spins; that is no answer.
  HWY_INLINE void answer(Decision& decision, int slot) const {
    const int target = slot < 0 ? -1 : of(decision).target(slot);
    decision.cell = decision.row * stride + slot;
    decision.target = target >= 0 && decision.open[target] != 0 ? target : -1;
  }

  const float* weights;
  const std::int32_t* targets;
  int stride;
};

using Block = std::array<float, kBlock>;
using Square = std::array<Block, kBlock>;

HWY_INLINE void transpose(const Square& rows, Square& columns) {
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

/// Roulette wheels of kBlocks × 8 slots for eight ants. A wheel runs down each of its eight columns
/// in turn. The sums down columns use a vector across slots, and those across columns a vector
/// across ants, so no step waits for a prefix sum within a vector.
template <int kBlocks>
class Wheels {
 public:
  /// `load(tag, slot)` gives the weights from that slot on.
  template <class Load>
  HWY_INLINE void fill(int ant, std::uint32_t draw, const Load& load) {
    const BlockTag d;
    fractions_[ant] = unit_interval(draw);
    for (int lane = 0; lane < kBlock; lane += kLanes) {
      auto sum = load(d, lane);
      hn::Store(sum, d, &down_[0][ant][lane]);
#pragma GCC unroll 8
      for (int block = 1; block < kBlocks; ++block) {
        sum = sum + load(d, block * kBlock + lane);
        hn::Store(sum, d, &down_[block][ant][lane]);
      }
    }
  }

  /// After `fill` for ants 0 … count − 1.
  HWY_INLINE void spin(int count) {
    for (int ant = count; ant < kBlock; ++ant) {
      fractions_[ant] = 0;
      down_.back()[ant] = {};
    }
    const BlockTag d;
    const hn::RebindToSigned<BlockTag> di;
    HWY_ALIGN Square columns;
    transpose(down_.back(), columns);
    for (int ant = 0; ant < kBlock; ant += kLanes) {
      std::array<hn::Vec<BlockTag>, kBlock> across{hn::Load(d, &columns[0][ant])};
      for (int column = 1; column < kBlock; ++column) {
        across[column] = across[column - 1] + hn::Load(d, &columns[column][ant]);
      }
      const auto mark = across.back() * hn::Load(d, &fractions_[ant]);
      auto chosen = hn::Zero(di);
      auto before = hn::Zero(d);
      for (int column = 0; column + 1 < kBlock; ++column) {
        const auto passed = across[column] <= mark;
        chosen = chosen - hn::BitCast(di, hn::VecFromMask(d, passed));
        before = hn::IfThenElse(passed, across[column], before);
      }
      const auto too_light = across.back() < hn::Set(d, kLeastReliableWeight);
      hn::Store(hn::Or(chosen, hn::BitCast(di, hn::VecFromMask(d, too_light))), di, &columns_[ant]);
      hn::Store(mark - before, d, &marks_[ant]);
    }
  }

  /// Where an ant's wheel stopped; −1 if its weights are too small.
  HWY_INLINE int slot(int ant) const {
    const int column = columns_[ant];
    int slot = column;
    for (int block = 0; column >= 0 && block + 1 < kBlocks; ++block) {
      slot += static_cast<int>(down_[block][ant][column] <= marks_[ant]) * kBlock;
    }
    return slot;
  }

 private:
  static constexpr int kLanes = hn::MaxLanes(BlockTag());

  HWY_ALIGN std::array<Square, kBlocks> down_;  ///< running sums, by block, ant and column
  HWY_ALIGN Block fractions_;
  HWY_ALIGN Block marks_;
  HWY_ALIGN std::array<std::int32_t, kBlock> columns_;
};

/// `load(decision, tag, slot)` gives the open weights from that slot on.
template <int kBlocks, class Load>
HWY_NOINLINE void spin_short_rows(const Rows<true> rows, std::span<Decision> decisions,
                                  const Load load) {
  const int count = static_cast<int>(decisions.size());
  for (const Decision& decision : decisions) {
    const auto row = rows.of(decision);
    for (const int slot : {0, kBlocks * kBlock - 1}) {
      __builtin_prefetch(row.targets + slot);
      __builtin_prefetch(row.weights + slot);
    }
  }
  Wheels<kBlocks> wheels;
  for (int ant = 0; ant < count; ++ant) {
    const Decision decision = decisions[ant];
    const auto row = rows.of(decision);
    wheels.fill(ant, decision.draw,
                [&](auto d, int slot) HWY_ATTR { return load(decision, row, d, slot); });
  }
  wheels.spin(count);
  for (int ant = 0; ant < count; ++ant) rows.answer(decisions[ant], wheels.slot(ant));
}

#if HWY_TARGET == HWY_AVX3
/// Looks the flags up in registers, each pair of which holds those of 512 targets.
template <int kPairs>
struct LoadByBits {
  HWY_INLINE hn::Vec<BlockTag> operator()(const Decision& decision, const OpenRow<true>& row,
                                          BlockTag d, int slot) const {
    const hn::RebindToSigned<BlockTag> di;
    const auto targets = hn::Load(di, row.targets + slot);
    const auto look_up = [&](int pair) HWY_ATTR {
      const std::int32_t* words = decision.open_bits->words() + 2 * kBlock * pair;
      return decltype(targets){_mm256_permutex2var_epi32(hn::Load(di, words).raw,
                                                         hn::ShiftRight<5>(targets).raw,
                                                         hn::Load(di, words + kBlock).raw)};
    };
    auto words = look_up(0);
    for (int pair = 1; pair < kPairs; ++pair)
      words = hn::IfThenElse(targets > hn::Set(di, 512 * pair - 1), look_up(pair), words);
    const decltype(words) own_bit{_mm256_rolv_epi32(hn::Set(di, 1).raw, targets.raw)};
    return hn::IfThenElseZero(hn::RebindMask(d, hn::TestBit(words, own_bit)),
                              hn::Load(d, row.weights + slot));
  }
};
#endif

template <int kBlocks>
HWY_INLINE void spin_short_rows(const Rows<true> rows, [[maybe_unused]] int columns,
                                std::span<Decision> decisions) {
#if HWY_TARGET == HWY_AVX3
  if (decisions[0].open_bits != nullptr) {
    return columns < 1024 ? spin_short_rows<kBlocks>(rows, decisions, LoadByBits<2>())
                          : spin_short_rows<kBlocks>(rows, decisions, LoadByBits<4>());
  }
#endif
  spin_short_rows<kBlocks>(rows, decisions,
                           [](const Decision& /*decision*/, const OpenRow<true>& row, BlockTag d,
                              int slot) HWY_ATTR { return row.load(d, slot); });
}

/// Adds up the slots that are 64 apart.
template <class Row>
HWY_INLINE void fold(const Row& row, int stride, float* sums) {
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
    hn::Store(partial[part], d, sums + part * kLanes);
  }
}

/// One spin picks among a row's 64 folded sums, and a second among the slots of that sum.
template <bool kListed>
void spin_long_rows(const Rows<kListed> rows, std::span<Decision> decisions) {
  const int count = static_cast<int>(decisions.size());
  HWY_ALIGN std::array<std::array<float, kLongBlock>, kBlock> sums;
  Wheels<kLongBlock / kBlock> wheels;
  for (int ant = 0; ant < count; ++ant) {
    fold(rows.of(decisions[ant]), rows.stride, sums[ant].data());
    wheels.fill(ant, decisions[ant].draw,
                [&](auto d, int slot) HWY_ATTR { return hn::Load(d, &sums[ant][slot]); });
  }
  wheels.spin(count);
  for (int ant = 0; ant < count; ++ant) {
    const int first = wheels.slot(ant);
    int chosen = first;
    if (first >= 0) {
      const auto row = rows.of(decisions[ant]);
      const float mark = sums[ant][first] * unit_interval(mix_bits(decisions[ant].draw));
      float sum = 0;
      for (int slot = first; slot < rows.stride - kLongBlock; slot += kLongBlock) {
        sum += row.at(slot);
        chosen += static_cast<int>(sum <= mark) * kLongBlock;
      }
    }
    rows.answer(decisions[ant], chosen);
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
      const auto uniform = hn::ConvertTo(d, hn::BitCast(di, hn::ShiftRight<8>(x)));
      scores = scores * (uniform * hn::Set(d, 0x1p-24F));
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
void scan_rows(D d, Selection rule, const Rows<kListed> rows, std::span<Decision> decisions) {
  if (rule == Selection::kRoulette) return spin_long_rows(rows, decisions);
  for (Decision& decision : decisions) {
    const auto row = rows.of(decision);
    rows.answer(decision, rule == Selection::kGreedy
                              ? heaviest<false>(d, row, rows.stride, decision.draw)
                              : heaviest<true>(d, row, rows.stride, decision.draw));
  }
}

void select(Selection rule, const ChoiceTable& table, const float* weights,
            std::span<Decision> decisions) {
  static_assert(kDecisionsAtOnce == kBlock);
  if (table.is_complete())
    return scan_rows(LongTag(), rule, Rows<false>(table, weights), decisions);
  const Rows<true> rows(table, weights);
  switch (rule == Selection::kRoulette ? table.stride() / kBlock : 0) {
    case 1:
      return spin_short_rows<1>(rows, table.columns(), decisions);
    case 2:
      return spin_short_rows<2>(rows, table.columns(), decisions);
    case 3:
      return spin_short_rows<3>(rows, table.columns(), decisions);
    case 4:
      return spin_short_rows<4>(rows, table.columns(), decisions);
    default:
      return scan_rows(BlockTag(), rule, rows, decisions);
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
  return target == HWY_AVX2 ? "avx2" : "portable";
}

const std::vector<std::int64_t>& runnable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

void select_targets(Selection rule, const ChoiceTable& table, const float* weights,
                    std::span<Decision> decisions) {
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
