#include "colonies/maths/exact_sums.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

namespace atta {

void ExactSums::add(int index, double term) {
  constexpr int kStoredBits = 52;
  constexpr int kBias = 1023;
  constexpr std::uint64_t kDigit = (std::uint64_t{1} << kDigitBits) - 1;
  constexpr std::uint64_t kLeadingOne = std::uint64_t{1} << kStoredBits;
  std::int64_t* words = &words_[index * kWords];
  if (!(std::abs(term) < 0x1p119)) {
    ++words[kDigits + (term > 0 ? 0 : 1)];
    return;
  }
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(term));
  const int lowest = static_cast<int>(bits >> kStoredBits) - kBias - kStoredBits + kFractionBits;
  std::uint64_t rest = (bits % kLeadingOne + kLeadingOne) >> std::clamp(-lowest, 0, 63);
  const std::int64_t sign = term < 0 ? -1 : 1;
  for (int digit = std::max(lowest, 0) / kDigitBits, shift = std::max(lowest, 0) % kDigitBits;
       rest != 0; ++digit, shift = 0) {
    words[digit] += sign * static_cast<std::int64_t>(rest << shift & kDigit);
    rest >>= kDigitBits - shift;
  }
}

void ExactSums::add(const ExactSums& other) {
  std::ranges::transform(words_, other.words_, words_.begin(), std::plus());
}

std::vector<double> ExactSums::totals() const {
  std::vector<double> totals;
  for (std::size_t first = 0; first < words_.size(); first += kWords) {
    long double total = 0;
    for (int digit = kDigits; digit-- > 0;)
      total = std::ldexp(total, kDigitBits) + static_cast<long double>(words_[first + digit]);
    totals.push_back(words_[first + kDigits + 1] > 0 ? -HUGE_VAL
                     : words_[first + kDigits] > 0
                         ? HUGE_VAL
                         : static_cast<double>(std::ldexp(total, -kFractionBits)));
  }
  return totals;
}

}  // namespace atta
