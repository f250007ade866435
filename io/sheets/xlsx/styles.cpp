#include "io/sheets/xlsx/styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <map>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/units/vocabulary.hpp"

namespace atta::io::xlsx {
namespace {

/// ECMA-376, part 1, 18.8.30: those of all languages, then the East Asian and the Thai ones.
Style built_in_style(double format) {
  const auto is_in = [&](std::initializer_list<std::pair<int, int>> ranges) {
    return std::ranges::any_of(
        ranges, [&](const auto& own) { return format >= own.first && format <= own.second; });
  };
  if (is_in({{20, 21}, {45, 47}})) return {Style::kDuration};
  return {is_in({{14, 22}, {27, 36}, {50, 58}, {71, 81}}) ? Style::kDate : Style::kNumber};
}

const char* currency_in(std::string_view literal) {
  for (const std::string& word : unit_words(literal)) {
    const UnitWord* unit = find_unit(word);
    if (unit != nullptr && unit->dimension == Dimension::kMoney) return unit->name.c_str();
  }
  return nullptr;
}

/// Quoted text, escaped letters and brackets such as [Red] and [$€-407] say nothing of the value.
/// Elapsed time, such as [mm], does.
Style style_of(std::string_view format) {
  std::string literal;
  std::string codes;
  for (std::size_t at = 0; at < format.size(); ++at) {
    const char c = format[at];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(format.find(c == '[' ? ']' : '"', at + 1), format.size());
      const std::string_view inner = format.substr(at + 1, end - at - 1);
      if (c == '"' || inner.starts_with('$'))
        literal.append(c == '"' ? inner : inner.substr(1, inner.find('-') - 1)).append(" ");
      if (c == '[' && inner.find_first_not_of("hmsHMS") == std::string_view::npos) codes += 'h';
      at = end;
    } else if (c == '_' || c == '*') {
      ++at;
    } else if (c == '\\') {
      literal += format.substr(++at, 1);
    } else {
      (c == '$' || (c & 0x80) != 0 ? literal : codes) += c;
    }
  }
  codes = lower_case(codes.substr(0, codes.find_first_of("0#")));
  const auto has = [&](const char* letters) {
    return codes.find_first_of(letters) != std::string::npos;
  };
  if (!has("dmyhs")) return {Style::kNumber, currency_in(literal)};
  return {has("hs") && !has("dy/") ? Style::kDuration : Style::kDate};
}

struct StyleHandler final : XmlHandler {
  void open(std::string_view name, const XmlAttributes& attributes) override {
    const double format = parse_number(attributes["numFmtId"]).value_or(-1);
    if (name == "numFmt") defined.emplace(format, style_of(attributes["formatCode"]));
    in_cell_styles = in_cell_styles || name == "cellXfs";
    if (!in_cell_styles || name != "xf") return;
    styles.push_back(defined.contains(format) ? defined[format] : built_in_style(format));
  }
  void close(std::string_view name) override {
    in_cell_styles = in_cell_styles && name != "cellXfs";
  }

  std::map<double, Style> defined;
  bool in_cell_styles = false;
  std::vector<Style> styles;
};

}  // namespace

std::vector<Style> read_styles(Package& package, const std::string& part) {
  StyleHandler handler;
  package.parse(part, handler);
  return std::move(handler.styles);
}

std::string date_text(double days, bool counts_from_1904) {
  using namespace std::chrono_literals;
  constexpr double kLastDay = 3e6;
  const std::chrono::sys_days start = counts_from_1904 ? 1904y / 1 / 1 : 1899y / 12 / 30;
  const std::chrono::year_month_day date(
      start + std::chrono::days(static_cast<int>(std::clamp(days, 0.0, kLastDay))));
  return fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()},
                     unsigned{date.day()});
}

std::string duration_text(double days) {
  const double seconds = std::round(days * 86'400'000) / 1000;
  return fmt::format("{:.0f}:{:02.0f}:{:02.5g}", std::floor(seconds / 3600),
                     std::floor(std::fmod(seconds, 3600) / 60), std::fmod(seconds, 60));
}

}  // namespace atta::io::xlsx
