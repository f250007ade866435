#include "io/text/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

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

}  // namespace

std::optional<std::string> nearest_name(std::string_view word, std::span<const std::string> known) {
  constexpr std::size_t kLongestCompared = 100;
  const std::string lower = lower_case(word.substr(0, kLongestCompared));
  std::optional<std::string> nearest;
  std::size_t least = kLongestCompared;
  for (const std::string& name : known) {
    const std::string other = lower_case(name.substr(0, kLongestCompared));
    const std::size_t distance = edit_distance(lower, other);
    if (distance < least && 3 * distance <= std::max(lower.size(), other.size())) {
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
