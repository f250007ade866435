#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include "colonies/core/portable.hpp"

namespace atta {

/// Names one random stream. Equal keys give equal numbers on every thread and platform.
struct StreamKey {
  std::uint64_t seed = 0;
  std::uint32_t colony = 0;
  std::uint32_t iteration = 0;
  std::uint32_t ant = 0;

  ATTA_PORTABLE constexpr StreamKey after(int ants) const {
    return {seed, colony, iteration, ant + ants};
  }
};

/// The `index`-th 32 random bits of a 64-bit key, by SplitMix64 (Steele, Lea and Flood 2014). A
/// quarter of Philox's work, for an ant's innermost loop; the key comes from its stream.
ATTA_PORTABLE constexpr std::uint32_t keyed_bits(std::uint64_t key, int index) {
  std::uint64_t x = key + 0x9e3779b97f4a7c15 * static_cast<std::uint64_t>(index);
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return static_cast<std::uint32_t>(x >> 32);
}

/// −ln u for a uniform u from 32 bits, up to 0.06 too large. It reads the logarithm off the float,
/// and so is the same on all hardware.
ATTA_PORTABLE constexpr float exponential_draw(std::uint32_t bits) {
  constexpr std::int32_t kTwoTo32 = (127 + 32) << 23;
  const auto logarithm = portable::bit_cast<std::int32_t>(static_cast<float>(bits | 1));
  return static_cast<float>(kTwoTo32 - logarithm) * (0.693147F / (1 << 23));
}

/// Uniform on 0 … count − 1.
ATTA_PORTABLE constexpr int bits_below(std::uint32_t bits, int count) {
  return static_cast<int>((std::uint64_t{bits} * static_cast<std::uint64_t>(count)) >> 32);
}

/// Uniform on [0, 1).
ATTA_PORTABLE constexpr float bits_as_share(std::uint32_t bits) {
  return static_cast<float>(bits >> 8) * 0x1p-24F;
}

/// Four words, as members so that a GPU keeps them in registers.
struct PhiloxBlock {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;
  std::uint32_t d = 0;
};

/// Philox4x32 with seven rounds, the fewest that pass BigCrush (Salmon et al. 2011).
ATTA_PORTABLE constexpr PhiloxBlock philox(PhiloxBlock counter, std::uint64_t key) {
  const auto low = [](std::uint64_t x) { return static_cast<std::uint32_t>(x); };
  for (std::uint32_t round = 0; round < 7; ++round) {
    const std::uint64_t left = std::uint64_t{0xD2511F53} * counter.a;
    const std::uint64_t right = std::uint64_t{0xCD9E8D57} * counter.c;
    counter = {low(right >> 32) ^ counter.b ^ (low(key) + round * 0x9E3779B9), low(right),
               low(left >> 32) ^ counter.d ^ (low(key >> 32) + round * 0xBB67AE85), low(left)};
  }
  return counter;
}

/// A counter-based random stream. It has its own distributions because the standard ones differ
/// between libraries.
class Random {
 public:
  ATTA_PORTABLE explicit Random(const StreamKey& key = {})
      : key_(key.seed), counter_{0, key.ant, key.iteration, key.colony} {}

  ATTA_PORTABLE std::uint32_t bits() {
    if (used_ == kBlock) {
      block_ = philox(counter_, key_);
      ++counter_.a;
      used_ = 0;
    }
    const std::uint32_t result = block_.a;
    block_ = {block_.b, block_.c, block_.d, 0};
    ++used_;
    return result;
  }

  /// For `keyed_bits`.
  ATTA_PORTABLE std::uint64_t key() {
    const std::uint64_t high = bits();
    return high << 32 | bits();
  }

  /// Uniform on 0 … count − 1.
  ATTA_PORTABLE int below(int count) { return bits_below(bits(), count); }

  /// Uniform on the open interval (0, 1).
  ATTA_PORTABLE double uniform() { return (bits() + 0.5) * 0x1p-32; }

  /// Standard normal; never beyond ±kNormalLimit.
  ATTA_PORTABLE double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }
  static constexpr double kNormalLimit = 6.8;

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (int left = static_cast<int>(items.size()); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  static constexpr int kBlock = 4;

  std::uint64_t key_;
  PhiloxBlock counter_;
  PhiloxBlock block_;
  int used_ = kBlock;
};

}  // namespace atta
