#include "io/text/word_stream.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

/// The bytes of the space that `text` starts with, no-break spaces included; 0 if there is none.
std::size_t space_at(std::string_view text, std::size_t at) {
  if (static_cast<unsigned char>(text[at]) <= ' ') return 1;
  return text[at] == '\xC2' && text.substr(at).starts_with("\u00A0") ? 2 : 0;
}

}  // namespace

std::string_view WordStream::peek() {
  std::size_t start = next_;
  while (start < text_.size() && space_at(text_, start) > 0) start += space_at(text_, start);
  if (start == text_.size()) return {};
  word_ = start;
  std::size_t end = start + 1;
  while (text_[start] != ':' && end < text_.size() && text_[end] != ':' &&
         space_at(text_, end) == 0) {
    ++end;
  }
  return text_.substr(start, end - start);
}

std::string_view WordStream::take() {
  const std::string_view word = peek();
  next_ = word.empty() ? text_.size() : word_ + word.size();
  return word;
}

std::string_view WordStream::take_line() {
  if (!at_line_end()) peek();
  const std::size_t start = next_;
  next_ = std::min(text_.find('\n', start), text_.size());
  return trim(text_.substr(start, next_ - start));
}

bool WordStream::at_line_end() const {
  for (std::size_t at = next_; at < text_.size() && text_[at] != '\n'; at += space_at(text_, at)) {
    if (space_at(text_, at) == 0) return false;
  }
  return true;
}

std::optional<double> WordStream::take_digits() {
  constexpr std::size_t kMostDigits = 9;
  const auto is_space = [&](std::size_t at) {
    return static_cast<unsigned char>(text_[at]) <= ' ';
  };
  std::size_t start = next_;
  while (start < text_.size() && is_space(start)) ++start;
  std::size_t end = start;
  int value = 0;
  for (; end < std::min(text_.size(), start + kMostDigits) && is_digit(text_[end]); ++end)
    value = 10 * value + (text_[end] - '0');
  if (end == start || end == text_.size() || !is_space(end)) return std::nullopt;
  word_ = start;
  next_ = end;
  ++numbers_taken_;
  return value;
}

double WordStream::take_number(std::string_view what) {
  if (const auto digits = take_digits()) return *digits;
  const std::string_view word = take();
  if (word.empty()) fail(fmt::format("the file ends here, before {}", what));
  const auto value = parse_number(word);
  if (!value) fail(fmt::format("{} must be a finite number, not {}", what, quote(word)));
  ++numbers_taken_;
  return *value;
}

std::string WordStream::place() const {
  const std::string_view before = text_.substr(0, word_);
  return fmt::format("{}{}line {}, column {}", file_, file_.empty() ? "" : ", ",
                     std::count(before.begin(), before.end(), '\n') + 1,
                     word_ - (before.rfind('\n') + 1) + 1);
}

void WordStream::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", place(), cause));
}

}  // namespace atta::io
