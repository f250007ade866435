#include "io/text/number_stream.hpp"

#include <fmt/core.h>

#include <cmath>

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

void NumberStream::finish(Warnings& warnings) {
  if (words_.peek().empty()) return;
  warnings.push_back(words_.place() + ": the instance ends before here; the rest is ignored");
}

}  // namespace atta::io
