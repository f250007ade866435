#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <tuple>

namespace atta {

/// An ant's walk is written once, as a template of its Warp: this one on a host thread, or
/// gpu::DeviceWarp on the 32 lanes of a GPU. In integers the two give the same results.
///
/// On a GPU all lanes run the walk in step, each with its own copy of the local variables. So a
/// walk writes to memory only inside the first five calls here, and what it wrote can be read after
/// them. Their functions get the indices below `count` in any order, and must not share what they
/// write, except through the last two calls.
struct HostWarp {
  template <class Work>
  static void each(int count, const Work& work) {
    for (int index = 0; index < count; ++index) work(index);
  }

  template <class Term>
  static std::int64_t sum(int count, const Term& term) {
    std::int64_t total = 0;
    for (int index = 0; index < count; ++index) total += term(index);
    return total;
  }

  /// Likewise for real terms, in an order that is fixed but not the GPU's.
  template <class Term>
  static double real_sum(int count, const Term& term) {
    constexpr int kRunningSums = 16;
    std::array<decltype(term(0)), kRunningSums> sums{};
    int index = 0;
    for (; index + kRunningSums <= count; index += kRunningSums) {
      // Left to itself, GCC 12 vectorises the outer loop, and with a conditional term wrongly.
#ifdef _OPENMP
#pragma omp simd
#endif
      for (int lane = 0; lane < kRunningSums; ++lane) sums[lane] += term(index + lane);
    }
    double total = 0;
    for (; index < count; ++index) total += term(index);
    for (int lane = 0; lane < 8; ++lane) sums[lane] += sums[lane + 8];
    for (int lane = 0; lane < 4; ++lane) sums[lane] += sums[lane + 4];
    return total + ((sums[0] + sums[2]) + (sums[1] + sums[3]));
  }

  /// The first index with the least key. There must be one.
  template <class Key>
  static int least(int count, const Key& key) {
    int best = 0;
    auto least_key = key(0);
    for (int index = 1; index < count; ++index) {
      if (const auto own = key(index); own < least_key)
        std::tie(best, least_key) = std::pair(index, own);
    }
    return best;
  }

  template <class Work>
  static void once(const Work& work) {
    work();
  }

  /// The first index for which `test(index, found)` holds, and what it left in `found`; or `count`.
  /// A GPU tries later indices too, so the test must write to nothing else.
  template <class Found, class Test>
  static int first(int count, Found& found, const Test& test) {
    int index = 0;
    while (index < count && !test(index, found)) ++index;
    return index;
  }

  /// To a total that only this warp has; or on a GPU, to any.
  static void add(std::int64_t& total, std::int64_t amount) { total += amount; }

  /// Keeps the smaller in a word that all warps share.
  static void lower(std::uint64_t& shared, std::uint64_t value) {
    const std::atomic_ref word(shared);
    std::uint64_t known = word.load(std::memory_order_relaxed);
    while (value < known && !word.compare_exchange_weak(known, value, std::memory_order_relaxed)) {
    }
  }
};

}  // namespace atta
