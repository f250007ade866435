#include "io/lanes/matrix_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "colonies/core/error.hpp"
#include "io/lanes/doubtful_zeros.hpp"
#include "io/text/numbers.hpp"
#include "io/units/figure.hpp"

namespace atta::io {
namespace {

/// Of a table of places on that side. Names such as X and Y are no coordinates here.
bool is_margin_of(TableInput& input, TableSpec::Side side, const std::string& heading) {
  return std::ranges::any_of(input.schema().tables, [&](const TableSpec& spec) {
    if (spec.side != side) return false;
    const std::vector<Match> matches =
        match_headings({"name", heading}, spec.columns, input.mapping(spec.name));
    for (std::size_t index = 1; index < matches.size(); ++index) {
      if (!matches[index].positions.empty() && !spec.columns[index].is_coordinate) return true;
    }
    return false;
  });
}

MatrixFrame::IsMargin margins_of(TableInput& input) {
  return [&input](const std::string& heading) {
    return !heading.empty() && !is_digit(heading.back()) &&
           (is_margin_of(input, TableSpec::kSenders, heading) ||
            is_margin_of(input, TableSpec::kReceivers, heading));
  };
}

std::vector<ColumnSpec> kinds_of(const TableInput& input, const TableSpec& matrix) {
  const std::vector<ColumnSpec>& columns = input.spec(matrix.list).columns;
  std::vector<ColumnSpec> kinds;
  for (const std::string& name : matrix.holds)
    kinds.push_back(*std::ranges::find(columns, name, &ColumnSpec::name));
  return kinds;
}

/// Whether its header names more of the spec's columns than the corner of a matrix could.
bool is_list(TableInput& input, const std::string& name) {
  const Mapping& mapping = input.mapping(name);
  return !mapping.entries.empty() ||
         find_table_header(input.grid(name), input.list_spec(name), mapping).score > 1;
}

/// What stands in a margin must be in the table of those places too.
void check_margin(TableInput& input, const Grid& side, const Table& places,
                  const std::string& matrix) {
  TableSpec spec = input.spec(places.name());
  for (ColumnSpec& column : spec.columns) column.required = column.name == "name";
  const Mapping mapping{.ignored = input.mapping(matrix).ignored, .transpose = false};

  const Table margin = input.reader().read(side, spec, mapping);
  const NameIndex names = NameIndex::of(places);
  for (const ColumnSpec& column : spec.columns) {
    for (int row = 0; column.holds_numbers() && margin.has(column.name) && row < margin.rows();
         ++row) {
      const auto own = margin.optional_number(row, column.name);
      const auto index = names.find(margin.cell(row, "name"));
      const auto other = index ? places.optional_number(*index, column.name) : std::nullopt;
      if (!own || (other && std::abs(*own - *other) <= 1e-9 * std::abs(*own))) continue;
      input.reader().faults.doubt("in a margin of " + side.origin().title, [&] {
        return fmt::format(
            "{}: this is {}, but {} has {}. Make them agree, or set the margin aside with {}",
            margin.place(row, column.name), format_number(*own), places.origin().title,
            other ? format_number(*other) : "none",
            flag_advice("--ignore", matrix + '.' + margin.heading(column.name)));
      });
    }
  }
}

bool has_receivers_down(TableInput& input, const MatrixFrame& frame, const Mapping& mapping) {
  const auto is_of_receivers = [&](const std::string& heading) {
    return frame.is_margin(heading) && is_margin_of(input, TableSpec::kReceivers, heading);
  };
  const std::vector<std::string>& cells = frame.header().cells;
  return mapping.transpose.value_or(
      std::any_of(cells.begin() + frame.label() + 1, cells.end(), is_of_receivers));
}

/// Its first row and column would pass for names. A corner of 0 before 1, 2, 3 is one, though.
void refuse_bare_numbers(const MatrixFrame& frame) {
  const std::vector<std::string>& cells = frame.header().cells;
  bool counts_up = cells.size() > 2;
  for (std::size_t position = 0; position < cells.size(); ++position)
    counts_up &= cells[position] == std::to_string(position);
  if (counts_up || !is_figure(cells[frame.label()])) return;
  throw InputError(frame.grid().origin().at(frame.header().line) +
                   ": a matrix needs names along its top and down its first column");
}

Grid names_on_both_sides(const MatrixFrame& frame) {
  std::vector<std::string> names = frame.names_across();
  const std::vector<std::string> down = frame.names_down();
  std::set<std::string> met;
  for (const std::string& name : names) met.insert(loose_name(name));
  std::ranges::copy_if(down, std::back_inserter(names),
                       [&](const std::string& name) { return !met.contains(loose_name(name)); });
  Sheet sheet{"", {{1, {{0, Cell{"name"}}}}}};
  for (std::string& name : names)
    sheet.rows.push_back({static_cast<int>(sheet.rows.size()) + 1, {{0, Cell{std::move(name)}}}});
  Origin origin = frame.grid().origin();
  origin.path += ", among its names";
  return {origin, std::make_shared<const Sheet>(std::move(sheet))};
}

}  // namespace

bool is_matrix(TableInput& input, const std::string& name, const Ends& ends) {
  return !is_list(input, name) && MatrixFrame::find(input.grid(name), ends, margins_of(input));
}

std::optional<MatrixFrame> lone_matrix(TableInput& input, const std::string& name) {
  if (!input.has(name) || is_list(input, name)) return std::nullopt;
  return MatrixFrame::find_alone(input.grid(name), margins_of(input));
}

Matrix read_matrix(TableInput& input, const std::string& name, const Ends& ends) {
  const Grid grid = input.grid(name);
  const bool has_list_header = is_list(input, name);
  const auto frame =
      has_list_header ? std::nullopt : MatrixFrame::find(grid, ends, margins_of(input));
  TableReader& reader = input.reader();
  if (!frame) {
    const TableSpec spec = input.list_spec(name);
    if (!has_list_header && MatrixFrame::find_alone(grid, margins_of(input))) {
      throw InputError(fmt::format(
          "{}: a matrix has names from {} across its top, and names from {} down its first column",
          grid.origin().path, ends.receivers().source(), ends.senders().source()));
    }
    return {reader.read(grid, spec, input.mapping(name)), spec, ends};
  }
  Matrix matrix(name, kinds_of(input, input.spec(name)), *frame, ends, input.mapping(name), reader);
  for (const TableSpec::Side side : {TableSpec::kSenders, TableSpec::kReceivers}) {
    const Table* places = input.places_on(side);
    if (matrix.has_margins() && places != nullptr && places->origin().path != grid.origin().path)
      check_margin(input, frame->side((side == TableSpec::kSenders) != matrix.is_turned()), *places,
                   name);
  }
  if (matrix.holds() == "distance" && !reader.former_defaults &&
      input.parameter("no_lane") == nullptr)
    doubt_zeros(matrix, ends, reader.faults);
  return matrix;
}

const Table& read_places(TableInput& input, const std::string& name) {
  const TableSpec& spec = input.spec(name);
  for (const TableSpec& matrix : input.schema().tables) {
    if (matrix.holds.empty() || !input.has(matrix.name)) continue;
    if (input.has(name) && !input.are_one_grid(name, matrix.name)) break;
    const auto frame = lone_matrix(input, matrix.name);
    if (!frame) continue;
    refuse_bare_numbers(*frame);
    if (spec.side == TableSpec::kBothSides) return input.table(names_on_both_sides(*frame), spec);
    const bool is_turned = has_receivers_down(input, *frame, input.mapping(matrix.name));
    return input.table(frame->side((spec.side == TableSpec::kSenders) != is_turned, true), spec);
  }
  return input.table(name);
}

}  // namespace atta::io
