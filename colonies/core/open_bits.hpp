#pragma once

#include <array>
#include <cstdint>

namespace atta {

/// An OpenSet that is small enough for a few vector registers: a bit for each target.
class OpenBits {
 public:
  /// One more bit stays closed, for a ChoiceTable's padding.
  static constexpr int kMostTargets = 2047;

  /// Opens targets 0 … count − 1.
  void reset(int count) {
    words_.fill(0);
    for (int word = 0; word < count / 32; ++word) words_[word] = -1;
    words_[count / 32] = static_cast<std::int32_t>((1U << count % 32) - 1);
  }
  void close(unsigned target) {
    words_[target / 32] &= static_cast<std::int32_t>(~(1U << target % 32));
  }
  const std::int32_t* words() const { return words_.data(); }

 private:
  alignas(64) std::array<std::int32_t, (kMostTargets + 1) / 32> words_{};
};

}  // namespace atta
