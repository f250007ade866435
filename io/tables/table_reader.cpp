#include "io/tables/table_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

/// An optional column that several headings fit loosely is left unread; all other doubts are
/// refused.
int position_of(const ColumnSpec& column, const Match& match, const Grid& grid,
                const Header& header, const std::string& table) {
  const auto& positions = match.positions;
  if (positions.size() == 1) return positions[0];
  if (positions.empty() || (match.kind == Match::kLoose && !column.required)) return -1;
  const Origin& origin = grid.origin();
  throw InputError(fmt::format(
      "{} ({}): {}", origin.at(header.line, positions[1]), header.cells[positions[1]],
      match.kind != Match::kLoose
          ? origin.column(positions[0]) + " has the same heading"
          : fmt::format("both this and {} could be '{}'; set columns.{}.{} to one of them",
                        quote(header.cells[positions[0]]), column.name, table, column.name)));
}

/// "a, b and 3 more"
std::string shortened_list(std::vector<std::string> items, std::size_t most,
                           const char* separator) {
  const std::size_t more = items.size() - std::min(items.size(), most);
  items.resize(items.size() - more);
  return fmt::format("{}{}", fmt::join(items, separator),
                     more > 0 ? fmt::format(" and {} more", more) : "");
}

}  // namespace

Header find_table_header(const Grid& grid, const TableSpec& spec, const Mapping& mapping) {
  return grid.find_header([&](const std::vector<std::string>& cells) {
    const auto is_found = [](const Match& match) { return !match.positions.empty(); };
    return static_cast<int>(
        std::ranges::count_if(match_headings(cells, spec.columns, mapping), is_found));
  });
}

bool fits(const Header& header, const TableSpec& spec, const Mapping& mapping) {
  const std::vector<Match> matches = match_headings(header.cells, spec.columns, mapping);
  for (std::size_t index = 0; index < matches.size(); ++index) {
    if (spec.columns[index].required && matches[index].positions.empty()) return false;
  }
  return true;
}

Table TableReader::read(const Grid& grid, const TableSpec& spec, const Mapping& mapping) {
  const Header header = find_table_header(grid, spec, mapping);
  const std::vector<Match> matches = match_headings(header.cells, spec.columns, mapping);
  std::vector<Table::Placed> placed;
  for (std::size_t index = 0; index < matches.size(); ++index) {
    const ColumnSpec& column = spec.columns[index];
    placed.push_back({column, position_of(column, matches[index], grid, header, spec.name)});
    const auto entry = std::ranges::find(mapping.entries, column.name, &Mapping::Entry::column);
    if (entry == mapping.entries.end() || placed.back().position >= 0) continue;
    throw InputError(fmt::format("{}: {} has no heading {} left for '{}'{}", entry->place,
                                 grid.origin().title, quote(entry->heading), column.name,
                                 suggest_or_list(entry->heading, header.cells)));
  }
  Table table(spec.name, grid, header, std::move(placed), notation);
  table.drop_totals(remarks_->warnings);
  note_loose_matches(table, spec, matches);
  list_other_columns(table, header, spec, matches, mapping);
  return table;
}

void TableReader::note_loose_matches(const Table& table, const TableSpec& spec,
                                     const std::vector<Match>& matches) {
  std::vector<std::string> readings;
  for (std::size_t index = 0; index < matches.size(); ++index) {
    const Table::Key key(index);
    const ColumnSpec& column = spec.columns[index];
    if (!table.has(key) || column.type == ColumnSpec::kOutput) continue;
    if (column.type != ColumnSpec::kText)
      units_.add(table.heading(key), table.origin().title, remarks_->warnings);
    if (matches[index].kind == Match::kLoose)
      readings.push_back(fmt::format("{} as {}", quote(table.heading(key)), column.name));
  }
  if (readings.empty()) return;
  remarks_->notes.push_back(
      fmt::format("{}: read {}", table.origin().path, fmt::join(readings, ", ")));
}

void TableReader::list_other_columns(const Table& table, const Header& header,
                                     const TableSpec& spec, const std::vector<Match>& matches,
                                     const Mapping& mapping) {
  constexpr std::size_t kMostListed = 40;
  std::vector<bool> is_read(table.filled().size());
  std::vector<std::string> doubts(table.filled().size());
  std::vector<std::string> absent;
  for (std::size_t index = 0; index < matches.size(); ++index) {
    const auto& positions = matches[index].positions;
    const std::string& name = spec.columns[index].name;
    if (positions.empty()) absent.push_back(name);
    for (const int position : positions) {
      is_read[position] = positions.size() == 1 || spec.columns[index].type == ColumnSpec::kOutput;
      doubts[position] = fmt::format(" (one of several that could be '{}')", name);
    }
  }

  // Those that may matter come first, so that a long list loses none of them.
  std::vector<std::string> listed;
  std::vector<std::string> harmless;
  for (int position = 0; position < std::ssize(is_read); ++position) {
    const std::string heading = position < std::ssize(header.cells) ? header.cells[position] : "";
    const bool is_empty = !table.filled()[position];
    if (is_read[position] || mapping.ignores(heading) || (heading.empty() && is_empty)) continue;
    std::string shown = heading.empty() ? table.origin().column(position) + ", which has no heading"
                                        : quote(heading);
    const bool numbers_the_rows = heading.empty() && position == 0;
    if (is_empty || numbers_the_rows || is_descriptive(heading)) {
      harmless.push_back(std::move(shown));
    } else if (const auto meant = nearest_name(heading, absent)) {
      listed.push_back(fmt::format("{} (did you mean '{}'?)", shown, *meant));
    } else {
      listed.push_back(shown + doubts[position]);
    }
  }
  const bool is_harmless = listed.empty();
  listed.insert(listed.end(), harmless.begin(), harmless.end());
  if (listed.empty()) return;
  leave_unread(
      fmt::format("{} in {}", shortened_list(listed, kMostListed, ", "), table.origin().title),
      is_harmless);
}

void TableReader::leave_unread(std::string what, bool is_harmless) {
  unread_.push_back({std::move(what), is_harmless});
}

void TableReader::report_unread(const std::string& input, const std::string& advice) {
  constexpr std::size_t kMostListed = 30;
  if (unread_.empty()) return;
  std::ranges::stable_sort(unread_, {}, &Unread::is_harmless);
  std::vector<std::string> items;
  for (const Unread& own : unread_) items.push_back(own.what);
  const std::string line =
      fmt::format("{}: not read: {}", input, shortened_list(items, kMostListed, "; "));
  if (unread_.front().is_harmless) {
    remarks_->notes.push_back(line);
  } else {
    remarks_->warnings.push_back(line + advice);
  }
  unread_.clear();
}

}  // namespace atta::io
