#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "colonies/core/choice_table.hpp"

namespace atta {

/// The targets that an ant may still pick: a byte each, −1 if open and 0 if not. Bytes rather than
/// bits, because a plain load is then the whole test. Zeros follow, up to a ChoiceTable's padding.
class OpenSet {
 public:
  /// Opens targets 0 … count − 1.
  void reset(int count) {
    flags_.assign(count + ChoiceTable::kLongBlock, 0);
    std::fill_n(flags_.begin(), count, -1);
  }

  bool contains(int target) const { return flags_[target] != 0; }
  void close(int target) { flags_[target] = 0; }
  const std::int8_t* flags() const { return flags_.data(); }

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
  std::vector<std::int8_t> flags_;
};

}  // namespace atta
