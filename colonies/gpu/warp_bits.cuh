#pragma once

#include "colonies/gpu/launch.cuh"

namespace atta::gpu {

/// A set of items that one warp owns. All lanes make each call, except to `contains` and `add_own`.
class WarpBits {
 public:
  __device__ WarpBits(std::uint32_t* words, int items) : words_(words), items_(items) {}

  ATTA_PORTABLE static constexpr int words_for(int items) { return (items + 31) / 32; }

  __device__ bool contains(int item) const { return (words_[item >> 5] & bit(item)) != 0; }

  __device__ void fill(bool full) {
    __syncwarp();
    for (int word = lane(); word < words_for(items_); word += kLanes) {
      const int left = items_ - 32 * word;
      words_[word] = !full ? 0 : left >= 32 ? ~0U : bit(left) - 1;
    }
    __syncwarp();
  }
  __device__ void remove(int item) {
    on_one_lane([&] { words_[item >> 5] &= ~bit(item); });
  }
  /// Each lane may add another item; a __syncwarp must follow.
  __device__ void add_own(int item) { atomicOr(&words_[item >> 5], bit(item)); }

  /// Removes and returns an item, looking from `near` onwards; −1 if the set is empty.
  __device__ int take(int near) {
    const int words = words_for(items_);
    for (int first = 0; first < words; first += kLanes) {
      const int word = (near / 32 + first + lane()) % words;
      const int finder = lowest_bit(lanes_where(words_[word] != 0));
      if (finder < 0) continue;
      const int item = from_lane(32 * word + lowest_bit(words_[word]), finder);
      remove(item);
      return item;
    }
    return -1;
  }

  /// Shares the items out among the lanes, each in rising order.
  template <class Visit>
  __device__ void for_each(const Visit& visit) const {
    for (int word = lane(); word < words_for(items_); word += kLanes) {
      for (unsigned bits = words_[word]; bits != 0; bits &= bits - 1) {
        visit(32 * word + lowest_bit(bits));
      }
    }
  }

 private:
  ATTA_PORTABLE static constexpr std::uint32_t bit(int item) { return 1U << (item & 31); }

  std::uint32_t* words_;
  int items_;
};

/// Room for two WarpBits for each warp: in shared memory if they are small, else in device memory.
class BitsArena {
 public:
  /// Two sets of so many take 2 KiB, with which 32 warps fit the 64 KiB of the smallest GPUs.
  static constexpr int kMostItemsShared = 8192;

  struct View {
    std::uint32_t* spill;
    int items;

    __device__ WarpBits bits(int warp, int which) const {
      const std::size_t words = WarpBits::words_for(items);
      auto* shared = reinterpret_cast<std::uint32_t*>(shared_memory);
      return {spill != nullptr ? spill + (2 * warp + which) * words
                               : shared + (2 * warp_in_block() + which) * words,
              items};
    }
  };

  BitsArena(int items, int warps)
      : items_(items),
        spill_(items > kMostItemsShared ? std::size_t{2} * warps * WarpBits::words_for(items) : 0) {
  }

  View view() const { return {spill_.data(), items_}; }
  std::size_t shared_bytes_per_warp() const { return shared_bytes_per_warp(items_); }
  static std::size_t shared_bytes_per_warp(int items) {
    return items > kMostItemsShared ? 0 : 2 * sizeof(std::uint32_t) * WarpBits::words_for(items);
  }

 private:
  int items_;
  Buffer<std::uint32_t> spill_;
};

}  // namespace atta::gpu
