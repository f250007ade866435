#include "io/text/spelling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> two_up(b.size() + 1);
  std::vector<std::size_t> one_up(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_up.swap(one_up);
    one_up.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({one_up[j] + 1, row[j - 1] + 1, one_up[j - 1] + (a[i - 1] != b[j - 1] ? 1 : 0)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_up[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// Numbers without their leading zeros, short words, "min" and "max".
std::vector<std::string> marks_of(std::string_view name) {
  std::vector<std::string> marks;
  for (std::string& word : words_of(name)) {
    if (is_digit(word.front())) {
      marks.push_back(word.erase(0, word.find_first_not_of('0')));
    } else if (word.size() <= 2 || word == "min" || word == "max") {
      marks.push_back(std::move(word));
    }
  }
  return marks;
}

std::string without_leading_zeros(std::string name) {
  return name.erase(0, name.find_first_not_of('0'));
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view word, std::span<const std::string> known) {
  constexpr std::size_t kLongestCompared = 100;
  const std::string plain = without_leading_zeros(folded(word));
  std::optional<std::string> nearest;
  std::size_t least = 3;
  for (const std::string& name : known) {
    const std::string other = without_leading_zeros(folded(name));
    if (other == plain && !plain.empty()) return name;
    const auto [shorter, longer] = std::minmax({plain.size(), other.size()});
    const std::size_t allowed = longer >= 8 ? 2 : longer >= 3 ? 1 : 0;
    if (allowed == 0 || longer - shorter > allowed || longer > kLongestCompared) continue;
    const std::size_t distance = edit_distance(plain, other);
    if (distance < least && distance <= allowed && marks_of(word) == marks_of(name)) {
      nearest = name;
      least = distance;
    }
  }
  return nearest;
}

std::string suggest(std::string_view word, std::span<const std::string> known) {
  const auto nearest = nearest_name(word, known);
  return nearest ? fmt::format("; did you mean {}?", quote(*nearest)) : "";
}

std::string suggest_or_list(std::string_view word, std::span<const std::string> known) {
  if (known.empty()) return "; there are none";
  const std::string suggestion = suggest(word, known);
  return suggestion.empty() ? fmt::format("; the choices are {}", fmt::join(known, ", "))
                            : suggestion;
}

}  // namespace atta::io
