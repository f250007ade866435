#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace atta {

/// Sums of reals in fixed point, so that neither the order of the terms nor their grouping changes
/// a bit. A term loses what is below 2⁻¹²⁰, and counts as infinite from 2¹¹⁹. Each sum takes up to
/// 2²³ terms.
class ExactSums {
 public:
  explicit ExactSums(int count) : words_(static_cast<std::size_t>(count) * kWords) {}

  void add(int index, double term);
  void add(const ExactSums& other);
  /// Minus infinity if any term was.
  std::vector<double> totals() const;

  /// To add two of these is to add their words.
  std::span<std::int64_t> words() { return words_; }

 private:
  static constexpr int kDigitBits = 40;
  static constexpr int kDigits = 6;
  static constexpr int kFractionBits = 120;
  /// The digits, the lowest first, and then the counts of plus and of minus infinity.
  static constexpr std::size_t kWords = kDigits + 2;

  std::vector<std::int64_t> words_;
};

}  // namespace atta
