#include "io/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

namespace atta::io {
namespace {

using namespace std::string_view_literals;

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::find_if_not(text.begin(), text.end(), is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

/// Threes, or the Indian twos before a last three.
bool is_grouping(const std::vector<std::string_view>& groups) {
  const std::size_t size = groups.size() > 2 ? groups[1].size() : 3;
  for (std::size_t group = 1; group + 1 < groups.size(); ++group) {
    if (groups[group].size() != size) return false;
  }
  return (size == 2 || size == 3) && groups.back().size() == 3 && !groups.front().empty() &&
         groups.front().size() <= size && groups.front().front() != '0';
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  if (take(text, "+") && text.starts_with('-')) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  const auto is_plain = [&](char c) { return is_digit(c) || (c == '.' && decimal_mark == '.'); };
  if (std::all_of(text.begin(), text.end(), is_plain)) return parse_number(text);
  // With a decimal comma, a point stands between groups, of which the last has three digits.
  if (const std::size_t point = text.rfind('.');
      decimal_mark == ',' && point != std::string_view::npos && text.size() - point < 4)
    return std::nullopt;
  std::string plain = take(text, "-") || take(text, "\u2212") ? "-" : "";
  if (plain.empty()) take(text, "+");
  std::vector<std::string_view> groups{take_digits(text)};
  for (const std::string_view separator : {decimal_mark == '.' ? ","sv : "."sv, " "sv, "'"sv,
                                           "\u2019"sv, "\u00A0"sv, "\u202F"sv, "\u2009"sv}) {
    if (groups.size() > 1) break;
    while (take(text, separator)) groups.push_back(take_digits(text));
  }
  for (const std::string_view group : groups) plain += group;
  if (take(text, {&decimal_mark, 1})) plain.append(".").append(take_digits(text));
  const bool exponent = text.starts_with('e') || text.starts_with('E');
  if (!text.empty() && !exponent) return std::nullopt;
  if (groups.size() > 1 && (exponent || !is_grouping(groups))) return std::nullopt;
  return parse_number(plain.append(text));
}

std::string format_number(double value) { return fmt::format("{}", value + 0.0); }

std::string rounded(double value, int digits) {
  return std::abs(value) < std::pow(10, digits - 1) ? fmt::format("{:.{}g}", value + 0.0, digits)
                                                    : fmt::format("{:.0f}", value);
}

}  // namespace atta::io
