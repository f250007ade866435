#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "colonies/trails/choice_table.hpp"

namespace atta {

/// The targets that an ant may still pick. They are kept twice: as bytes, for which a plain load is
/// the whole test, and if they are few as bits, which fit in vector registers.
class OpenSet {
 public:
  /// One more bit stays closed, for a ChoiceTable's padding.
  static constexpr int kMostAsBits = 2047;

  /// Opens targets 0 … count − 1.
  void reset(int count) {
    flags_.assign(count + ChoiceTable::kLongBlock, 0);
    std::fill_n(flags_.begin(), count, -1);
    if (count > kMostAsBits) return;
    words_.fill(0);
    std::fill_n(words_.begin(), count / 32, ~0U);
    words_[count / 32] = (1U << count % 32) - 1;
  }

  bool contains(int target) const { return flags_[target] != 0; }
  void close(unsigned target) {
    words_[target / 32 % words_.size()] &= std::rotl(~1U, static_cast<int>(target));
    flags_[target] = 0;
  }
  /// −1 if open and 0 if not. Zeros follow, up to a ChoiceTable's padding.
  const std::int8_t* flags() const { return flags_.data(); }
  /// Meaningless above kMostAsBits targets.
  const std::uint32_t* words() const { return words_.data(); }

  /// Bit i tells whether `targets[i]` is open.
  template <int kCount>
  int bits_of(const std::int32_t* targets) const {
    int negated = 0;
    for (int place = kCount - 1; place >= 0; --place)
      negated = 2 * negated + flags_[targets[place]];
    return -negated;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    static_assert(std::endian::native == std::endian::little);
    constexpr int kGroup = 64;
    for (int first = 0; first + kGroup < static_cast<int>(flags_.size()); first += kGroup) {
      std::uint64_t open = 0;
      for (int byte = 0; byte < kGroup; byte += 8) {
        std::uint64_t eight = 0;
        std::memcpy(&eight, &flags_[first + byte], 8);
        open |= (eight & 0x8040201008040201) * 0x0101010101010101 >> 56 << byte;
      }
      for (; open != 0; open &= open - 1) visit(first + std::countr_zero(open));
    }
  }

 private:
  alignas(64) std::array<std::uint32_t, (kMostAsBits + 1) / 32> words_{};
  std::vector<std::int8_t> flags_;
};

}  // namespace atta
