#include "io/tables/table_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>

#include "colonies/core/error.hpp"
#include "io/tables/totals.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

Grid::Score score_for(const TableSpec& spec, const Mapping& mapping) {
  return [&](const std::vector<std::string>& cells) {
    const auto is_found = [](const Match& match) {
      return !match.positions.empty() && match.kind != Match::kUnheaded;
    };
    return static_cast<int>(
        std::ranges::count_if(match_headings(cells, spec.columns, mapping), is_found));
  };
}

bool has_amounts(const Header& header, const TableSpec& spec, const Mapping& mapping) {
  const std::vector<Match> matches = match_headings(header.cells, spec.columns, mapping);
  for (std::size_t index = 0; index < matches.size(); ++index) {
    if (spec.columns[index].holds_numbers() && !matches[index].positions.empty()) return true;
  }
  return false;
}

/// Such a table has a record for each column, so it has few.
std::optional<Grid> turned_if_short(const Grid& grid, char delimiter, const TableSpec& spec) {
  constexpr int kLastLine = 100;
  std::size_t left = 2 * spec.columns.size() + 4;
  grid.scan(delimiter, [&](const Record& record) {
    left = record.line > kLastLine ? 0 : left - 1;
    return left > 0;
  });
  return left > 0 ? std::optional(grid.turned(delimiter)) : std::nullopt;
}

/// An optional column that several headings fit loosely is left unread, and so raises a doubt.
int position_of(const ColumnSpec& column, const Match& match, const Grid& grid,
                const Header& header, const std::string& table) {
  const auto& positions = match.positions;
  if (positions.size() == 1) return positions[0];
  if (positions.empty() || (match.kind == Match::kLoose && !column.required)) return -1;
  const Origin& origin = grid.origin();
  const std::string& first = header.cells[positions[0]];
  const std::string& second = header.cells[positions[1]];
  const bool lie_apart =
      std::find(header.cells.begin() + positions[0], header.cells.begin() + positions[1], "") !=
      header.cells.begin() + positions[1];
  throw InputError(fmt::format(
      "{} ({}): {}", origin.at(header.line, positions[1]), second,
      lie_apart ? "there are several tables; " + range_advice(grid, header.delimiter, table)
      : match.kind != Match::kLoose
          ? origin.column(positions[0]) + " has the same heading"
          : fmt::format("both this and {} could be '{}'; set one aside, as in {}", quote(first),
                        column.name, flag_advice("--ignore", second))));
}

std::vector<Table::Placed> place_columns(const Grid& grid, const Header& header,
                                         const TableSpec& spec, const std::vector<Match>& matches,
                                         const Mapping& mapping) {
  std::vector<Table::Placed> placed;
  for (std::size_t index = 0; index < matches.size(); ++index) {
    const ColumnSpec& column = spec.columns[index];
    Table::Placed& own = placed.emplace_back(Table::Placed{column});
    own.position = position_of(column, matches[index], grid, header, spec.name);
    own.scale = mapping.scale_of(column.name);
    if (own.position >= 0) {
      const std::string& heading = header.cells[own.position];
      own.unit = Heading(heading).unit;
      // "Units per pack" is a name, and no rate.
      const bool is_synonym = std::ranges::count(column.synonyms, folded(heading), folded) > 0;
      if (is_synonym && !Unit(own.unit, column.measure).fits) own.unit.clear();
      const auto model = std::ranges::find(placed, column.unit_like,
                                           [](const auto& other) { return other.spec.name; });
      if (own.unit.empty() && model != placed.end()) own.unit = model->unit;
      continue;
    }
    if (const auto entry = std::ranges::find(mapping.entries, column.name, &Mapping::Entry::column);
        entry != mapping.entries.end()) {
      throw InputError(fmt::format("{}: {} has no heading {} left for '{}'{}", entry->place,
                                   grid.origin().title, quote(entry->heading), column.name,
                                   suggest_or_list(entry->heading, header.cells)));
    }
    if (own.scale)
      throw InputError(fmt::format("{}: there is no column '{}' to scale",
                                   grid.origin().at(header.line), column.name));
  }
  if (spec.columns[0].name == "name")
    placed.push_back({ColumnSpec{"id", ColumnSpec::kText}.optional(),
                      position_of_id(header.cells, spec.columns[0], matches, mapping)});
  return placed;
}

bool tells_rows_apart(const Table& table, const char* column) {
  std::unordered_set<std::string_view> met{""};
  for (int row = 0; row < table.rows(); ++row) {
    if (!met.insert(table.raw_cell(row, column)).second) return false;
  }
  return true;
}

}  // namespace

Header find_table_header(const Grid& grid, const TableSpec& spec, const Mapping& mapping) {
  return grid.find_header(score_for(spec, mapping));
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
  // A header that lies down a column shows no delimiter by its score.
  const char delimiter =
      header.cells.size() > 1 || header.score > 1 ? header.delimiter : grid.find_widest().delimiter;
  if (mapping.transpose == true) {
    const Grid turned = grid.turned(delimiter);
    return read_under(turned, find_table_header(turned, spec, mapping), spec, mapping);
  }
  const bool may_lie_across = !mapping.transpose &&
                              (header.score <= 1 || !fits(header, spec, mapping)) &&
                              header.cells.size() > 1;
  if (const auto turned = may_lie_across ? turned_if_short(grid, delimiter, spec) : std::nullopt) {
    const Header other = find_table_header(*turned, spec, mapping);
    if (fits(other, spec, mapping) && has_amounts(other, spec, mapping)) {
      note(grid.origin().path + ": read with its headings down the first column");
      return read_under(*turned, other, spec, mapping);
    }
  }
  return read_under(grid, header, spec, mapping);
}

Table TableReader::read_under(const Grid& grid, const Header& found, const TableSpec& spec,
                              const Mapping& mapping) {
  TableBody body(grid, found, score_for(spec, mapping));
  const Header& header = body.header();
  const std::vector<Match> matches = match_headings(header.cells, spec.columns, mapping);
  const std::vector<Table::Placed> placed = place_columns(grid, header, spec, matches, mapping);
  SpareColumns spare(header, placed);
  Table table(spec.name, grid.origin(), header, placed, *this);
  body.scan([&](const Record& record, int shift) {
    if (spare.add_row(record, shift)) table.add_row(record, shift);
  });
  check_surroundings(grid, body, spec.name, placed);
  check_presence(table, spec, spare);
  table.settle_units();
  drop_totals(table, spec);
  if (table.declares("id") && table.has("id") && !tells_rows_apart(table, "name") &&
      tells_rows_apart(table, "id")) {
    table.swap_names("name", "id");
    note(fmt::format("{}: names repeat, so the rows go by {}", grid.origin().path,
                     quote(table.heading("name"))));
  }
  note_loose_matches(table, spec, matches);
  unread.add_columns(table, spec, spare, mapping);
  return table;
}

void TableReader::check_surroundings(const Grid& grid, const TableBody& body,
                                     const std::string& table,
                                     const std::vector<Table::Placed>& placed) {
  const std::string& path = grid.origin().path;
  if (body.has_other_table()) {
    const std::string doubt = fmt::format("{}: there are several tables. Join them, or {}", path,
                                          range_advice(grid, body.header().delimiter, table));
    if (!former_defaults) throw InputError(doubt);
    faults.doubt(doubt);
  }
  if (body.first_note_line() > 0)
    note(grid.origin().at(body.first_note_line()) + ": from here on it is taken as notes");
  const auto caption = std::ranges::find_if(body.captions(), names_a_multiplier);
  if (caption == body.captions().end()) return;
  std::vector<std::string> keys;
  for (const Table::Placed& own : placed) {
    if (own.position < 0 || !own.spec.holds_numbers() || own.spec.is_coordinate) continue;
    if (own.scale || Unit(own.unit, own.spec.measure).multiplier) return;
    const double times = Unit(unit_phrase(*caption), kOneOffCost).multiplier.value_or(1);
    add_new(keys, {columns_advice(table, "scale." + own.spec.name, fmt::format("{:.0f}", times))});
  }
  if (keys.empty()) return;
  faults.doubt(fmt::format(
      "{}: {} does not say which numbers it is for; add those that apply of {}, or one with a 1",
      path, quote(*caption), fmt::join(keys, ", ")));
}

void TableReader::check_presence(const Table& table, const TableSpec& spec,
                                 const SpareColumns& spare) {
  auto candidates = spare.contents();
  std::string fatal;
  const auto report = [&](const ColumnSpec& column, const std::string& wanted) {
    constexpr std::size_t kShown = 12;
    std::string advice = mapping_advice(spec.name, column, table.header(), candidates);
    if (advice.empty()) {
      std::vector<std::string> shown;
      for (const std::string& heading : table.header().cells) {
        if (shown.size() < kShown && !heading.empty()) shown.push_back(quote(heading));
      }
      advice = fmt::format("the header has {}", fmt::join(shown, ", "));
    }
    const std::string fault = fmt::format("{}: there is no column {}; {}",
                                          table.origin().at(table.header().line), wanted, advice);
    faults.add(fault);
    if (!column.holds_numbers()) fatal = fault;
  };
  for (const ColumnSpec& column : spec.columns) {
    if (column.required && !table.has(column.name)) report(column, quote(column.name));
  }
  const auto is_there = [&](const std::string& name) { return table.has(name); };
  if (!spec.one_of.empty() && std::ranges::none_of(spec.one_of, is_there)) {
    report(*std::ranges::find(spec.columns, spec.one_of[0], &ColumnSpec::name),
           fmt::format("'{}'", fmt::join(spec.one_of, "' or '")));
  }
  if (!fatal.empty()) throw InputError(fatal);
}

void TableReader::note_loose_matches(const Table& table, const TableSpec& spec,
                                     const std::vector<Match>& matches) {
  std::vector<std::string> readings;
  for (std::size_t index = 0; index < matches.size(); ++index) {
    const ColumnSpec& column = spec.columns[index];
    const Table::Key key(index);
    if (!table.has(key) || column.type == ColumnSpec::kOutput ||
        matches[index].kind != Match::kLoose)
      continue;
    const std::string& heading = table.heading(key);
    readings.push_back(fmt::format("{} as {}", quote(heading), column.name));
    const auto& doubt = column.doubt;
    if (!doubt || Heading(heading).names()[0] != folded(doubt->synonym) ||
        (doubt->is_of_periods && !spans_periods))
      continue;
    const auto key_for = [&](const std::string& name) {
      return columns_advice(spec.name, name, toml_string(heading));
    };
    faults.doubt(fmt::format(
        "{} ({}): {}. {}If it is {}, add {}",
        table.origin().at(table.header().line, matches[index].positions[0]), heading, doubt->cause,
        doubt->other.empty() ? "" : fmt::format("If so, add {}. ", key_for(doubt->other)),
        column.name, key_for(column.name)));
  }
  if (!readings.empty())
    note(fmt::format("{}: read {}", table.origin().path, fmt::join(readings, ", ")));
}

}  // namespace atta::io
