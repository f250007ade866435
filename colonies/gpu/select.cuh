#pragma once

// One warp makes one ant's choice. Sums follow the order of trails/vector_kernels.cpp, so the same
// weights and draw give the same target as on a CPU.

#include "colonies/gpu/warp.cuh"
#include "colonies/trails/choice_rules.hpp"

namespace atta::gpu {

/// A row as one ant sees it: closed targets and padding weigh nothing.
template <class Open>
struct OpenWeights {
  const AttractionView& attraction;
  int row;
  const Open& open;

  __device__ float operator()(int slot) const {
    const float weight =
        slot < attraction.width ? attraction.weights[attraction.cell(row, slot)] : 0;
    return weight > 0 && open.contains(attraction.target(row, slot)) ? weight : 0;
  }
};

/// A roulette over kBlocks × 8 weights, of which lane l holds l in `low` and 32 + l in `high`. It
/// runs down each of the eight columns in turn. −1 if the weights are too small.
template <int kBlocks>
__device__ int spin_wheel(float low, float high, std::uint32_t draw) {
  constexpr int kColumns = 8;
  float down[kBlocks];
  for (int block = 0; block < kBlocks; ++block) {
    const float weight =
        from_lane(block < 4 ? low : high, block % 4 * kColumns + lane() % kColumns);
    down[block] = block == 0 ? weight : down[block - 1] + weight;
  }
  float across[kColumns];
  for (int column = 0; column < kColumns; ++column) {
    const float sum = from_lane(down[kBlocks - 1], column);
    across[column] = column == 0 ? sum : across[column - 1] + sum;
  }
  if (across[kColumns - 1] < kLeastReliableWeight) return -1;
  const float mark = across[kColumns - 1] * unit_interval(draw);
  int chosen = 0;
  float before = 0;
  for (int column = 0; column + 1 < kColumns; ++column) {
    if (across[column] > mark) continue;
    ++chosen;
    before = across[column];
  }
  int slot = chosen;
  for (int block = 0; block + 1 < kBlocks; ++block)
    slot += down[block] <= mark - before ? kColumns : 0;
  return from_lane(slot, chosen);
}

/// One spin picks among the 64 sums of slots that are 64 apart, and a second within that sum.
template <class Weights>
__device__ int spin_long_row(const Weights& weights, int stride, std::uint32_t draw) {
  constexpr int kFold = 2 * kLanes;
  float low = 0;
  float high = 0;
  for (int slot = lane(); slot < stride; slot += kFold) {
    low += weights(slot);
    high += weights(slot + kLanes);
  }
  const int first = spin_wheel<8>(low, high, draw);
  if (first < 0) return -1;
  const float mark =
      from_lane(first < kLanes ? low : high, first % kLanes) * unit_interval(mix_bits(draw));
  int chosen = first;
  float sum = 0;
  for (int slot = first; slot < stride - kFold; slot += kFold) {
    sum += weights(slot);
    chosen += sum <= mark ? kFold : 0;
  }
  return chosen;
}

/// The first slot with the largest weight, or weight × uniform; −1 if that is too small.
template <class Weights>
__device__ int heaviest_slot(const Weights& weights, int width, bool noisy, std::uint32_t draw) {
  float best = 0;
  int best_slot = 0;
  for (int slot = lane(); slot < width; slot += kLanes) {
    const float score =
        weights(slot) * (noisy ? unit_interval(mix_bits(slot * kGoldenRatio + draw)) : 1);
    if (score <= best) continue;
    best = score;
    best_slot = slot;
  }
  const float top = warp_max(best);
  return top < kLeastReliableWeight ? -1 : -warp_max(best == top ? -best_slot : -width);
}

/// The usual case of `choose_target`, in which each lane holds one slot of a row with a list.
template <class Open>
__device__ int spin_short_row(const AttractionView& attraction, int row, const Open& open,
                              std::uint32_t draw, Random& random) {
  const std::size_t cell = attraction.cell(row, portable::min(lane(), attraction.width - 1));
  const int target = attraction.targets[cell];
  const float weight = attraction.weights[cell];
  const bool is_open = open.contains(target) && lane() < attraction.width;
  const unsigned open_slots = lanes_where(is_open);
  if (open_slots == 0) return -1;
  const int slot = spin_wheel<4>(is_open ? weight : 0, 0, draw);
  return slot >= 0 && (open_slots >> slot & 1) != 0
             ? from_lane(target, slot)
             : attraction.choose_exactly(Selection::kRoulette, row, open, random);
}

/// An open target of the row, or −1 if it has none that may be chosen. `random` must be alike on
/// all lanes, and is drawn from only if single precision cannot settle the choice.
template <class Open>
__device__ int choose_target(const AttractionView& attraction, Selection rule, int row,
                             const Open& open, std::uint32_t draw, Random& random) {
  const OpenWeights<Open> weights{attraction, row, open};
  int slot = 0;
  if (rule != Selection::kRoulette) {
    slot = heaviest_slot(weights, attraction.width, rule == Selection::kIndependentRoulette, draw);
  } else if (attraction.stride <= kLanes) {
    slot = spin_wheel<4>(weights(lane()), 0, draw);
  } else {
    slot = spin_long_row(weights, attraction.stride, draw);
  }
  if (slot >= 0 && slot < attraction.width && open.contains(attraction.target(row, slot))) {
    return attraction.target(row, slot);
  }
  bool any_open = false;
  for (slot = lane(); slot < attraction.width; slot += kLanes) {
    any_open = any_open || open.contains(attraction.target(row, slot));
  }
  return lanes_where(any_open) == 0 ? -1 : attraction.choose_exactly(rule, row, open, random);
}

}  // namespace atta::gpu
