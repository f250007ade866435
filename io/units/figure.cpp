#include "io/units/figure.hpp"

#include <algorithm>
#include <array>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/units/unit.hpp"

namespace atta::io {
namespace {

using namespace std::string_view_literals;

constexpr std::array kDashes{"-"sv, "–"sv, "—"sv, "\u2212"sv};

/// Removes the first dash, and says whether there was one.
bool take_dash(std::string& text) {
  if (text.find_first_of("-\x80\x88") == std::string::npos) return false;  // bytes of the dashes
  return std::ranges::any_of(kDashes, [&](std::string_view dash) {
    const std::size_t at = text.find(dash);
    if (at != std::string::npos) text.erase(at, dash.size());
    return at != std::string::npos;
  });
}

/// Of the number that starts the text: it goes on over marks and an exponent if digits follow.
std::size_t figure_length(std::string_view text) {
  static constexpr std::array kMarks{"."sv,      ","sv,      " "sv,      "'"sv,  "\u2019"sv,
                                     "\u00A0"sv, "\u202F"sv, "\u2009"sv, "e+"sv, "e-"sv,
                                     "E+"sv,     "E-"sv,     "e"sv,      "E"sv};
  for (std::size_t at = 0;;) {
    while (at < text.size() && is_digit(text[at])) ++at;
    const std::string_view rest = text.substr(at);
    if (rest.empty()) return at;
    const auto* mark = std::ranges::find_if(kMarks, [&](std::string_view own) {
      return rest[0] == own[0] && rest.starts_with(own) && rest.size() > own.size() &&
             is_digit(rest[own.size()]);
    });
    if (mark == kMarks.end()) return at;
    at += mark->size();
  }
}

}  // namespace

std::optional<Figure> Figure::of(std::string_view cell) {
  // East Asian keyboards type full-width digits.
  if (cell.find('\xEF') != std::string_view::npos && caseless(cell) != cell)
    return of(caseless(cell));
  std::size_t start = std::ranges::find_if(cell, is_digit) - cell.begin();
  std::string before(cell.substr(0, start));
  if (start == cell.size()) {
    if (!take_dash(before) || !is_unit(before)) return std::nullopt;
    return Figure{"0", before};
  }
  if (before.find('/') != std::string::npos || before.ends_with("per "))
    return std::nullopt;  // "EUR/100 kg"
  const bool follows_word = start > 1 && before[start - 2] >= 'A';
  if ((before.ends_with('.') || before.ends_with(',')) && !follows_word) before.resize(--start);
  const std::size_t length = figure_length(cell.substr(start));
  std::string after(cell.substr(start + length));
  const bool is_bracketed =
      before.find('(') != std::string::npos && after.find(')') != std::string::npos;
  const bool is_negative = take_dash(before) || is_bracketed;
  if (is_bracketed) {
    std::erase(before, '(');
    std::erase(after, ')');
  }
  if (after.starts_with(".-") || after.starts_with(",-")) after.erase(0, 2);  // a round price
  return Figure{(is_negative ? "-" : "") + std::string(cell.substr(start, length)),
                std::string(trim(after.empty() ? before : before + ' ' + after))};
}

bool is_bare_figure(std::string_view cell) {
  return std::ranges::all_of(cell, [](char c) { return c >= '+' && c <= '9' && c != '/'; });
}

bool is_figure(std::string_view cell) {
  if (cell.empty()) return false;
  if (is_bare_figure(cell)) return parse_number(cell, '.') || parse_number(cell, ',');
  // Names such as "M1" and "D 2" start with what could be a unit.
  const bool starts_with_letter = lower_case(cell.substr(0, 1))[0] >= 'a';
  const auto figure = Figure::of(cell);
  if (!figure || !(parse_number(figure->number, '.') || parse_number(figure->number, ',')))
    return minutes_in(cell).has_value();
  if (figure->unit.empty() || figure->unit == "%") return true;
  if (!is_unit(figure->unit)) return minutes_in(cell).has_value();
  const UnitWord* first = find_unit(unit_words(figure->unit)[0]);
  return !starts_with_letter || (first != nullptr && first->dimension == Dimension::kMoney);
}

std::optional<double> minutes_in(std::string_view cell) {
  if (cell.find(':') == std::string_view::npos) return std::nullopt;
  double minutes = 0;
  const auto add = [&](std::size_t length, double size) {
    const std::string_view part = cell.substr(0, length);
    const auto count = !part.empty() && is_digit(part[0]) ? parse_number(part) : std::nullopt;
    minutes += count.value_or(0) * size;
    return count.has_value();
  };
  if (const std::size_t days = cell.find(" day"); days != std::string_view::npos) {
    if (!add(days, 24 * 60)) return std::nullopt;
    cell.remove_prefix(cell.rfind(' ') + 1);
  }
  for (const double size : {60.0, 1.0, 1.0 / 60}) {
    const std::size_t colon = cell.find(':');
    if (!add(colon, size)) return std::nullopt;
    if (colon == std::string_view::npos) return minutes;
    cell.remove_prefix(colon + 1);
  }
  return std::nullopt;
}

bool means_no_limit(std::string_view cell) {
  if (cell.empty() || is_digit(cell.front())) return false;
  const std::string word = lower_case(cell);
  return word == "inf" || word == "infinity" || word == "∞" || word == "unlimited" ||
         word == "no limit";
}

bool means_none(std::string_view cell) {
  if (cell.empty() || is_digit(cell.back())) return false;
  const std::string word = lower_case(cell);
  return word == "na" || word == "n/a" || word == "null" || word == "none" || word == "*" ||
         word == "x" || word == "m" || std::ranges::count(kDashes, word) > 0 ||
         (word.find("limit") == std::string::npos && means_no_limit(word));
}

}  // namespace atta::io
