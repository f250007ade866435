#pragma once

// The arithmetic of trails and choices, which the CPU and the GPU must do alike to the last bit.

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "colonies/core/parameters.hpp"
#include "colonies/core/solution.hpp"

namespace atta {

/// Evaporation stops here, which keeps levels positive and clear of slow subnormal numbers.
inline constexpr float kLeastTrail = 1e-20F;
/// Open weights that sum to less than this may have lost precision, and are not selected from.
inline constexpr float kLeastReliableWeight = 1e-26F;

/// τ ← kept · τ + amount
struct Reinforcement {
  float kept = 1;
  float amount = 0;

  ATTA_PORTABLE constexpr float operator()(float level) const {
    const float changed = kept * level + amount;
    return changed > kLeastTrail ? changed : kLeastTrail;
  }
};

/// Moves trails towards a level that grows with the number of solutions that make each choice.
struct Imitation {
  float kept = 0;
  float unused_level = 0;
  float level_per_user = 0;

  ATTA_PORTABLE constexpr float operator()(float level, int users) const {
    return kept * level + (1 - kept) * (unused_level + level_per_user * static_cast<float>(users));
  }
};

/// The multipliers are Wellons' lowbias32.
inline constexpr std::uint32_t kMixFirst = 0x7feb352dU;
inline constexpr std::uint32_t kMixSecond = 0x846ca68bU;
inline constexpr std::uint32_t kGoldenRatio = 0x9e3779b9U;

/// An integer hash whose high 24 bits have full avalanche.
ATTA_PORTABLE constexpr std::uint32_t mix_bits(std::uint32_t x) {
  x = (x ^ (x >> 16)) * kMixFirst;
  return (x ^ (x >> 15)) * kMixSecond;
}

ATTA_PORTABLE constexpr float unit_interval(std::uint32_t bits) {
  return static_cast<float>(static_cast<std::int32_t>(bits >> 8)) * 0x1p-24F;
}

ATTA_PORTABLE constexpr float flushed_weight(double weight) {
  return weight < 1e-36 ? 0 : static_cast<float>(weight);
}

/// The arrays of an Attraction, in host or device memory.
struct AttractionView {
  int rows = 0;
  int width = 0;
  int stride = 0;
  double alpha = 1;
  double beta = 1;
  const std::int32_t* targets = nullptr;  ///< null if slot s is target s
  const float* levels = nullptr;
  const float* log_heuristic = nullptr;
  const float* weights = nullptr;

  ATTA_PORTABLE constexpr std::size_t cell(int row, int slot) const {
    return static_cast<std::size_t>(row) * stride + slot;
  }
  ATTA_PORTABLE constexpr int target(int row, int slot) const {
    return targets == nullptr ? slot : targets[cell(row, slot)];
  }
  /// −1 if the row does not list the target.
  ATTA_PORTABLE constexpr int slot_of(int row, int wanted) const {
    if (targets == nullptr) return wanted;
    for (int slot = 0; slot < width; ++slot) {
      if (targets[cell(row, slot)] == wanted) return slot;
    }
    return -1;
  }

  /// Decides in logarithms, so that no α or β distorts the probabilities. −1 if the row has no open
  /// target that may be chosen.
  template <class Open>
  ATTA_PORTABLE int choose_exactly(Selection rule, int row, const Open& open,
                                   Random& random) const {
    int chosen = -1;
    double best = -kInfinity;
    for (int slot = 0; slot < width; ++slot) {
      if (!open.contains(target(row, slot))) continue;
      const double heuristic = log_heuristic[cell(row, slot)];
      if (heuristic == -kInfinity) continue;
      double score = alpha * std::log(double{levels[cell(row, slot)]}) + beta * heuristic;
      // The largest log weight plus Gumbel noise is a proportional draw.
      if (rule == Selection::kRoulette) score -= std::log(-std::log(random.uniform()));
      if (rule == Selection::kIndependentRoulette) score += std::log(random.uniform());
      if (score > best) {
        best = score;
        chosen = target(row, slot);
      }
    }
    return chosen;
  }
};

/// A level's part in its row's entropy, given 1 / the row's sum.
ATTA_PORTABLE inline float entropy_term(float level, float scale) {
  return -level * scale * std::log(level * scale);
}

/// Entropy is the mean over so many evenly spaced rows.
ATTA_PORTABLE constexpr int entropy_rows(int rows, int width) {
  const int wanted = width < 64 ? 1024 / width : 16;
  return rows < wanted ? rows : wanted;
}

}  // namespace atta
