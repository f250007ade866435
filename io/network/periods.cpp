#include "io/network/periods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>
#include <unordered_set>

#include "io/tables/name_index.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

using Moment = std::array<double, 3>;

/// Of a number, 2027-03, 2027-03-01, 3/2027, 1.3.2027, or 3/1/2027 with the day first or second.
std::optional<Moment> moment_of(const std::string& name, bool is_day_first) {
  static const std::regex kYearFirst(R"((\d{4})[-/](\d\d?)(?:[-/](\d\d?))?(?:[ T]00:00(?::00)?)?)");
  static const std::regex kYearLast(R"((?:(\d\d?)[-/.])?(\d\d?)([-/.])(\d{4}|\d\d))");
  if (name.size() > 30) return std::nullopt;
  std::smatch parts;
  const auto part = [&](int index) { return parse_number(parts[index].str()).value_or(1); };
  if (std::regex_match(name, parts, kYearFirst)) return Moment{part(1), part(2), part(3)};
  if (const auto number = parse_number(name)) return Moment{*number};
  if (!std::regex_match(name, parts, kYearLast)) return std::nullopt;
  const bool is_month_second = is_day_first || !parts[1].matched || parts[3] == ".";
  const Moment moment{part(4), part(is_month_second ? 2 : 1), part(is_month_second ? 1 : 2)};
  return moment[1] <= 12 ? std::optional(moment) : std::nullopt;
}

std::optional<std::vector<std::string>> in_time_order(std::vector<std::string> names,
                                                      bool is_day_first) {
  std::vector<std::pair<Moment, std::string>> dated;
  for (std::string& name : names) {
    const auto moment = moment_of(name, is_day_first);
    if (!moment) return std::nullopt;
    dated.emplace_back(*moment, std::move(name));
  }
  std::ranges::sort(dated);
  std::ranges::transform(dated, names.begin(), [](auto& own) { return std::move(own.second); });
  return names;
}

}  // namespace

std::vector<std::string> names_in_columns(
    const std::vector<std::pair<const Table*, const char*>>& columns) {
  std::vector<std::string> names;
  std::unordered_set<std::string_view> as_written;
  std::unordered_set<std::string> loose;
  for (const auto& [table, column] : columns) {
    for (int row = 0; table != nullptr && table->has(column) && row < table->rows(); ++row) {
      const std::string_view name = table->cell(row, column);
      if (!name.empty() && as_written.insert(name).second && loose.insert(loose_name(name)).second)
        names.push_back(composed(name));
    }
  }
  return names;
}

std::vector<std::string> periods_named_in(const std::vector<const Table*>& tables) {
  std::vector<std::pair<const Table*, const char*>> columns;
  for (const Table* table : tables) columns.emplace_back(table, "period");
  std::vector<std::string> names = names_in_columns(columns);
  const auto day_first = in_time_order(names, true);
  const auto month_first = in_time_order(names, false);
  Reading& reading = tables.front()->reading();
  if (day_first && month_first && day_first != month_first)
    reading.faults.add(
        fmt::format("{}: the order of the periods depends on whether {} has the day or the month "
                    "first; list them in a table 'periods'",
                    tables.front()->origin().path, quote(names.back())));
  if (day_first || month_first) return day_first ? *day_first : *month_first;
  if (names.size() > 1)
    reading.note(
        fmt::format("the periods go from {} to {} as they first appear; a table 'periods' can give "
                    "another order",
                    quote(names.front()), quote(names.back())));
  return names;
}

}  // namespace atta::io
