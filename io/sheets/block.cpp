#include "io/sheets/block.hpp"

#include <fmt/format.h>

#include <charconv>

#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

/// Sets those parts that the corner has.
bool read_corner(std::string_view text, int& row, int& column) {
  constexpr std::size_t kMostLetters = 4;
  const std::size_t letters =
      std::min(text.size(), text.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (text.empty() || letters > kMostLetters) return false;
  if (letters > 0) column = -1;
  for (const char letter : text.substr(0, letters)) column = 26 * (column + 1) + (letter - 'a');
  if (letters == text.size()) return true;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data() + letters, last, row);
  return error == std::errc() && end == last && row > 0;
}

}  // namespace

std::optional<Block> Block::parse(std::string_view text) {
  std::string plain = lower_case(text);
  std::erase_if(plain, [](char c) { return c == '$' || c == ' '; });
  const std::size_t colon = plain.find(':');
  Block block;
  const bool is_one = colon != std::string::npos &&
                      read_corner(plain.substr(0, colon), block.top, block.left) &&
                      read_corner(plain.substr(colon + 1), block.bottom, block.right);
  if (!is_one || block.top > block.bottom || block.left > block.right) return std::nullopt;
  return block;
}

std::string Block::text() const {
  return fmt::format("{}{}:{}{}", column_letters(left), top, column_letters(right), bottom);
}

std::string column_letters(int position) {
  std::string letters;
  for (int rest = position; rest >= 0; rest = rest / 26 - 1)
    letters.insert(letters.begin(), static_cast<char>('A' + rest % 26));
  return letters;
}

}  // namespace atta::io
