#pragma once

// What the 32 lanes of a warp do together. All lanes must make each call.

#include <cuda_runtime.h>

#include <cstdint>

#include "colonies/core/portable.hpp"

namespace atta::gpu {

inline constexpr int kLanes = 32;
inline constexpr unsigned kAllLanes = ~0U;

__device__ inline int lane() { return static_cast<int>(threadIdx.x % kLanes); }
__device__ inline int warp_in_block() { return static_cast<int>(threadIdx.x / kLanes); }

template <class T>
__device__ T from_lane(T value, int source) {
  return __shfl_sync(kAllLanes, value, source);
}

/// For a struct of any size.
template <class T>
__device__ T all_from_lane(const T& value, int source) {
  struct Words {
    int all[sizeof(T) / sizeof(int)];
  };
  auto words = portable::bit_cast<Words>(value);
  for (int& word : words.all) word = from_lane(word, source);
  return portable::bit_cast<T>(words);
}

__device__ inline unsigned lanes_where(bool condition) {
  return __ballot_sync(kAllLanes, condition);
}

/// −1 for no bits.
__device__ inline int lowest_bit(unsigned bits) { return __ffs(static_cast<int>(bits)) - 1; }

/// All lanes get the same bits.
template <class T>
__device__ T warp_sum(T value) {
  for (int gap = kLanes / 2; gap > 0; gap /= 2) value += from_lane(value, lane() ^ gap);
  return value;
}

template <class T>
__device__ T warp_max(T value) {
  for (int gap = kLanes / 2; gap > 0; gap /= 2) {
    const T other = from_lane(value, lane() ^ gap);
    value = other > value ? other : value;
  }
  return value;
}

/// An item with its key. The default is behind all others.
struct Ranked {
  std::int64_t key = INT64_MAX;
  int item = -1;

  ATTA_PORTABLE constexpr bool operator<(const Ranked& other) const {
    return key < other.key || (key == other.key && item < other.item);
  }
};

__device__ inline Ranked warp_min(Ranked value) {
  for (int gap = kLanes / 2; gap > 0; gap /= 2) {
    const Ranked other{from_lane(value.key, lane() ^ gap), from_lane(value.item, lane() ^ gap)};
    if (other < value) value = other;
  }
  return value;
}

/// Lets one lane write, after all have read and before any reads again.
template <class Write>
__device__ void on_one_lane(const Write& write) {
  __syncwarp();
  if (lane() == 0) write();
  __syncwarp();
}

/// The Warp of core/warp.hpp, with a thread for each lane.
struct DeviceWarp {
  template <class Work>
  __device__ static void each(int count, const Work& work) {
    __syncwarp();
    for (int index = lane(); index < count; index += kLanes) work(index);
    __syncwarp();
  }

  template <class Term>
  __device__ static std::int64_t sum(int count, const Term& term) {
    std::int64_t own = 0;
    each(count, [&](int index) { own += term(index); });
    return warp_sum(own);
  }

  template <class Term>
  __device__ static double real_sum(int count, const Term& term) {
    decltype(term(0)) own = 0;
    each(count, [&](int index) { own += term(index); });
    return warp_sum<double>(own);
  }

  template <class Key>
  __device__ static int least(int count, const Key& key) {
    Ranked own;
    each(count, [&](int index) {
      if (const Ranked other{key(index), index}; other < own) own = other;
    });
    return warp_min(own).item;
  }

  template <class Work>
  __device__ static void once(const Work& work) {
    on_one_lane(work);
  }

  template <class Found, class Test>
  __device__ static int first(int count, Found& found, const Test& test) {
    for (int start = 0; start < count; start += kLanes) {
      const int index = start + lane();
      const int finder = lowest_bit(lanes_where(index < count && test(index, found)));
      if (finder < 0) continue;
      found = all_from_lane(found, finder);
      return start + finder;
    }
    return count;
  }

  __device__ static void add(std::int64_t& total, std::int64_t amount) {
    atomicAdd(reinterpret_cast<unsigned long long*>(&total),
              static_cast<unsigned long long>(amount));
  }

  __device__ static void lower(std::uint64_t& shared, std::uint64_t value) {
    atomicMin(reinterpret_cast<unsigned long long*>(&shared),
              static_cast<unsigned long long>(value));
  }
};

}  // namespace atta::gpu
