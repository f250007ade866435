#include "io/text/number_stream.hpp"

#include <fmt/format.h>

#include <cmath>
#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {

int NumberStream::take_count(std::string_view what) {
  constexpr int kMost = 1'000'000;
  const double count = words_.take_number(what);
  if (count < 1 || count > kMost || count != std::floor(count)) {
    words_.fail(fmt::format("{} must be a whole number from 1 to {}, not {}", what, kMost, count));
  }
  return static_cast<int>(count);
}

double NumberStream::take_amount(std::string_view what) {
  const double amount = words_.take_number(what);
  if (amount < 0 || amount > 1e15)
    words_.fail(fmt::format("{} must be from 0 to 1e15, not {}", what, amount));
  return amount;
}

std::vector<double> NumberStream::take_amounts(std::size_t count, std::string_view what) {
  std::vector<double> amounts;
  while (amounts.size() < count) amounts.push_back(take_amount(what));
  return amounts;
}

void account_for_rest(WordStream& words, std::vector<std::string>& notes) {
  constexpr std::size_t kFewNumbers = 3;
  if (words.peek().empty()) return;
  const std::string place = words.place();
  std::size_t left = 0;
  while (!words.peek().empty()) left += parse_number(words.take()) ? 1 : 0;
  if (left > kFewNumbers && 4 * left > words.numbers_taken()) {
    throw InputError(
        fmt::format("{}: the instance ends here, after {} numbers, but {} more follow; "
                    "the file has another layout, or its sizes are wrong",
                    place, words.numbers_taken(), left));
  }
  notes.push_back(place + ": the instance ends before here; the rest is ignored");
}

}  // namespace atta::io
