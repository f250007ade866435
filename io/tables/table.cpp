#include "io/tables/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

using namespace std::string_view_literals;

constexpr double kMostCells = 5e8;

/// Takes a currency sign off either end of a cell, with the space beside it. Empty if there is
/// none.
std::string_view take_currency(std::string& cell) {
  if (cell.empty() || (is_digit(cell.front()) && is_digit(cell.back()))) return {};
  for (const std::string_view sign : {"$"sv, "€"sv, "£"sv, "¥"sv, "₹"sv}) {
    const std::string_view text = cell;
    const bool before = text.starts_with(sign);
    if (text.size() == sign.size() || !(before || text.ends_with(sign))) continue;
    cell = std::string(trim(text.substr(before ? sign.size() : 0, text.size() - sign.size())));
    return sign;
  }
  return {};
}

bool means_no_limit(std::string_view cell) {
  if (cell.empty() || is_digit(cell.front())) return false;
  const std::string word = lower_case(cell);
  return word == "inf" || word == "infinity" || word == "∞" || word == "unlimited";
}

bool is_dash(std::string_view cell) { return cell == "-" || cell == "–" || cell == "—"; }

bool means_none(std::string_view cell) {
  if (cell.empty() || is_digit(cell.back())) return false;
  const std::string word = lower_case(cell);
  return word == "na" || word == "n/a" || word == "null" || word == "none" || word == "*" ||
         is_dash(word) || (word != "unlimited" && means_no_limit(word));
}

}  // namespace

Table::Table(std::string name, const Grid& grid, Header header, std::vector<Placed> columns,
             Notation notation)
    : name_(std::move(name)),
      origin_(grid.origin()),
      header_(std::move(header)),
      notation_(std::move(notation)),
      filled_(header_.cells.size()) {
  for (Placed& column : columns) columns_.push_back({std::move(column)});
  for (const Column& column : columns_) {
    if (column.position < 0 && column.spec.required) fail_missing(column.spec.name);
  }
  grid.scan(header_.delimiter, [&](int line, const std::vector<Cell>& cells) {
    if (line > header_.line) read_row(line, cells);
    return true;
  });
}

void Table::drop_totals(Warnings& warnings) {
  constexpr double kRounding = 0.01;
  const int last = rows() - 1;
  const std::string name = last > 0 ? lower_case(cell(last, Key(std::size_t{0}))) : "";
  if (name != "total" && name != "totals" && name != "grand total" && name != "sum") return;
  const bool adds_up =
      last > 1 && std::any_of(columns_.begin(), columns_.end(), [&](const Column& column) {
        if (column.spec.type == ColumnSpec::kText || column.spec.type == ColumnSpec::kLabel)
          return false;
        const Key key(column.spec.name);
        double sum = 0;
        for (int row = 0; row < last; ++row) sum += optional_number(row, key).value_or(0);
        return std::abs(optional_number(last, key).value_or(0) - sum) < kRounding * std::abs(sum);
      });
  warnings.push_back(fmt::format(
      "{}: {}", place(last),
      adds_up ? "this row of totals is left out"
              : "this looks like a row of totals, but does not add up, so it is read as data"));
  if (adds_up) lines_.pop_back();
}

void Table::read_row(int line, const std::vector<Cell>& cells) {
  // In a sheet such a cell is a note beside the table. In a text it shows that cells have shifted.
  if (cells.size() > header_.cells.size() && !origin_.is_sheet) {
    fail_at(
        line, static_cast<int>(cells.size()) - 1,
        fmt::format("{} has no heading; a cell that holds a {} needs quotes",
                    quote(cells.back().text), header_.delimiter == ',' ? "comma" : "separator"));
  }
  filled_.resize(std::max(filled_.size(), cells.size()));
  bool is_in_table = !origin_.is_sheet;
  for (std::size_t position = 0; position < cells.size(); ++position) {
    if (cells[position].text.empty()) continue;
    filled_[position] = true;
    is_in_table |= position < header_.cells.size() && !header_.cells[position].empty();
  }
  if (!is_in_table) return;

  if (static_cast<double>(lines_.size()) * static_cast<double>(columns_.size()) > kMostCells)
    fail_at(line, -1, fmt::format("a table may have {:g} cells", kMostCells));
  lines_.push_back(line);
  for (Column& column : columns_) {
    if (column.position < 0) continue;
    Cell cell = column.position < std::ssize(cells) ? cells[column.position] : Cell();
    const ColumnSpec::Type type = column.spec.type;
    if (type == ColumnSpec::kOutput) cell = {};
    if ((type == ColumnSpec::kPrice || type == ColumnSpec::kCharge) && means_none(cell.text))
      cell = {"", Cell::kNone};
    if (cell.kind == Cell::kText && type != ColumnSpec::kText && type != ColumnSpec::kLabel)
      tidy_number(line, column, cell.text);
    column.ends.push_back(column.texts.append(cell.text).size());
    column.kinds.push_back(cell.kind);
  }
}

void Table::tidy_number(int line, Column& column, std::string& cell) {
  if (column.spec.type == ColumnSpec::kLimit && means_no_limit(cell)) cell.clear();

  if (const std::string_view sign = take_currency(cell); !sign.empty()) {
    if (!currency_.empty() && currency_ != sign)
      fail_at(line, column.position,
              fmt::format("this is in {}, but an earlier cell is in {}", sign, currency_));
    currency_ = sign;
    if (is_dash(cell)) cell = "0";  // as accounting formats show it
  }
  if (cell.find_first_of(".,") == std::string::npos) return;
  const bool with_point = parse_number(cell, '.').has_value();
  const bool with_comma = parse_number(cell, ',').has_value();
  for (Evidence* evidence : {&column.evidence, &evidence_,
                             column.spec.is_coordinate ? &evidence_ : &amounts_evidence_}) {
    evidence->point |= with_point && !with_comma;
    evidence->comma |= with_comma && !with_point;
  }
}

const Table::Column& Table::find(Key key) const {
  if (key.name.empty()) return columns_.at(key.index);
  for (const Column& column : columns_) {
    if (column.spec.name == key.name) return column;
  }
  throw std::logic_error(fmt::format("column '{}' is not declared", key.name));
}

std::string_view Table::cell(int row, Key column) const { return cell_of(row, find(column)); }

std::string_view Table::cell_of(int row, const Column& column) const {
  if (column.position < 0) return {};
  if (column.kinds[row] == Cell::kFault)
    fail_at(lines_[row], column.position, std::string(column.text(row)));
  return column.text(row);
}

bool Table::says_none(int row, Key column) const {
  const Column& own = find(column);
  if (own.position < 0) return false;
  return own.kinds[row] == Cell::kNone ||
         (own.spec.type == ColumnSpec::kPrice && !cell(row, column).empty() &&
          !optional_number(row, column));
}

std::string_view Table::text(int row, Key column) const {
  if (!has(column)) fail_missing(column.name);
  if (cell(row, column).empty()) fail(row, column, "the cell is empty");
  return cell(row, column);
}

// The column's own numbers speak first, then the whole file's. Coordinates are often pasted from
// a map with their points, and so say nothing of the amounts beside them.
std::optional<char> Table::decimal_mark_of(const Column& column) const {
  if (notation_.decimal_mark) return notation_.decimal_mark;
  const Evidence others = column.spec.is_coordinate ? evidence_ : amounts_evidence_;
  const Evidence evidence =
      column.evidence.point || column.evidence.comma ? column.evidence : others;
  if (evidence.point == evidence.comma) return std::nullopt;
  return evidence.point ? '.' : ',';
}

std::optional<double> Table::optional_number(int row, Key column) const {
  const Column& own = find(column);
  if (cell_of(row, own).empty()) return std::nullopt;
  const double value = written_number(row, own);
  if (own.spec.type == ColumnSpec::kPrice && std::ranges::count(notation_.no_lane, value) > 0)
    return std::nullopt;
  return value;
}

double Table::written_number(int row, const Column& column) const {
  const std::string_view written = column.text(row);
  if (column.kinds[row] == Cell::kNumber) return *parse_number(written);
  const auto with_point = parse_number(written, '.');
  const auto with_comma = parse_number(written, ',');
  if (!with_point && !with_comma)
    fail_at(lines_[row], column.position, quote(written) + " is not a finite number");
  if (!with_point || !with_comma || *with_point == *with_comma) {
    return with_point ? *with_point : *with_comma;
  }
  if (const auto mark = decimal_mark_of(column)) return *mark == '.' ? *with_point : *with_comma;
  // Where commas separate cells, a point is a decimal point.
  if (!origin_.is_sheet && header_.delimiter == ',' && written.find(',') == std::string_view::npos)
    return *with_point;
  fail_at(lines_[row], column.position,
          fmt::format(R"({} is ambiguous: {} or {}? Put decimal = "." or decimal = "," in {})",
                      quote(written), format_number(*with_point), format_number(*with_comma),
                      origin_.is_sheet ? "the problem's keys" : "problem.toml"));
}

double Table::number(int row, Key column) const {
  text(row, column);
  return written_number(row, find(column));
}

std::optional<double> Table::optional_amount(int row, Key column) const {
  const auto value = optional_number(row, column);
  if (value && (*value < 0 || *value > kLargestAmount))
    fail(row, column, fmt::format("{} is not from 0 to {:g}", *value, kLargestAmount));
  return value;
}

double Table::amount(int row, Key column) const {
  text(row, column);
  const auto value = optional_amount(row, column);
  if (!value) fail(row, column, "this number means no lane, but an amount is needed here");
  return *value;
}

void Table::fail(int row, Key column, const std::string& cause) const {
  fail_at(lines_[row], find(column).position, cause);
}

void Table::fail_missing(std::string_view column, std::string_view reason) const {
  constexpr std::size_t kShown = 12;
  std::vector<std::string> unused = header_.cells;
  for (const Column& known : columns_) {
    if (known.position >= 0) unused[known.position].clear();
  }
  std::ranges::replace_if(unused, is_descriptive, "");
  const std::string cause = fmt::format("there is no column '{}'{}", column, reason);
  if (const auto nearest = nearest_name(column, unused)) {
    fail_at(header_.line, static_cast<int>(std::ranges::find(unused, *nearest) - unused.begin()),
            fmt::format("{}; did you mean '{}' here?", cause, column));
  }
  std::vector<std::string> shown;
  for (const std::string& heading : header_.cells) {
    if (shown.size() < kShown && !heading.empty()) shown.push_back(quote(heading));
  }
  fail_whole(
      fmt::format("{}; the header has {}. If one of them is it, rename it or set "
                  "columns.{}.{} to it",
                  cause, fmt::join(shown, ", "), name_, column));
}

void Table::fail_at(int line, int position, const std::string& cause) const {
  const bool headed =
      position >= 0 && position < std::ssize(header_.cells) && !header_.cells[position].empty();
  throw InputError(fmt::format("{}{}: {}", origin_.at(line, position),
                               headed ? " (" + header_.cells[position] + ')' : "", cause));
}

}  // namespace atta::io
