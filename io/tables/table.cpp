#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/units/figure.hpp"

namespace atta::io {
namespace {

constexpr double kMostCells = 5e8;
constexpr double kStandIn = 1;

/// Whether no decimal comma could read it otherwise, which spares most cells a second parse.
bool has_one_reading(std::string_view text) {
  const std::size_t mark = std::ranges::find_if_not(text, is_digit) - text.begin();
  return mark == text.size() || (text[mark] == '.' && text.size() - mark != 4 &&
                                 std::ranges::all_of(text.substr(mark + 1), is_digit));
}

}  // namespace

Table::Table(std::string name, Origin origin, Header header, std::vector<Placed> columns,
             Reading& reading)
    : name_(std::move(name)),
      origin_(std::move(origin)),
      header_(std::move(header)),
      reading_(&reading) {
  for (Placed& placed : columns) {
    auto same = std::ranges::find_if(conversions_, [&](const Conversion& own) {
      return columns_[own.column].spec.name == placed.spec.name &&
             columns_[own.column].unit == placed.unit;
    });
    if (same == conversions_.end()) same = conversions_.insert(same, {columns_.size()});
    if (conversions_.size() > UINT8_MAX)
      fail_whole(fmt::format("a table may have {} units", UINT8_MAX));
    columns_.push_back({std::move(placed)});
    columns_.back().plain = static_cast<std::uint8_t>(same - conversions_.begin());
  }
}

void Table::add_row(const Record& record, int shift) {
  if (static_cast<double>(lines_.size()) * static_cast<double>(columns_.size()) > kMostCells)
    fail_whole(fmt::format("a table may have {:g} cells", kMostCells));
  lines_.push_back(record.line);
  if (shift > 0) {
    shifts_.resize(lines_.size());
    shifts_.back() = shift;
  }
  for (Column& column : columns_) {
    if (column.position < 0) continue;
    const int position = column.position + shift;
    const bool is_there =
        position < std::ssize(record.cells) && column.spec.type != ColumnSpec::kOutput;
    Cell cell = is_there ? record.cells[position] : Cell();
    if (column.spec.holds_numbers() && !cell.text.empty()) tidy_number(column, cell);
    column.ends.push_back(column.texts.append(cell.text).size());
    column.kinds.push_back(cell.kind);
  }
}

void Table::tidy_number(Column& column, Cell& cell) {
  const ColumnSpec::Type type = column.spec.type;
  const Dimension dimension = column.spec.measure.of;
  if ((type == ColumnSpec::kPrice || type == ColumnSpec::kCharge) && means_none(cell.text))
    cell = {"", Cell::kNone};
  if (type == ColumnSpec::kLimit && means_no_limit(cell.text)) cell = {};
  if (cell.text.empty() || cell.kind == Cell::kFault) return;

  bool has_unit = cell.currency != nullptr && take_unit(column, cell.currency);
  if (cell.kind != Cell::kNumber && !is_bare_figure(cell.text)) {
    const bool is_timed = dimension == Dimension::kLength || dimension == Dimension::kTime;
    if (const auto minutes = is_timed ? minutes_in(cell.text) : std::nullopt) {
      cell = {format_number(*minutes), Cell::kNumber};
      has_unit = take_unit(column, "minutes");
    } else if (const auto figure = Figure::of(cell.text)) {
      has_unit = !figure->unit.empty() && take_unit(column, figure->unit);
      if (has_unit || figure->unit.empty()) cell.text = figure->number;
    }
  }
  if (std::string& place = conversions_[column.plain].place;
      !has_unit && place.empty() && cell.text != "0")
    place = place_of(rows() - 1, column);

  if (cell.kind != Cell::kText || (column.evidence.point && has_one_reading(cell.text)) ||
      cell.text.find_first_of(".,") == std::string::npos)
    return;
  const bool with_point = parse_number(cell.text, '.').has_value();
  const bool with_comma = parse_number(cell.text, ',').has_value();
  for (Evidence* evidence : {&column.evidence, &evidence_,
                             column.spec.is_coordinate ? &evidence_ : &amounts_evidence_}) {
    evidence->point |= with_point && !with_comma;
    evidence->comma |= with_comma && !with_point;
  }
}

bool Table::take_unit(Column& column, const std::string& unit) {
  const std::size_t first = conversions_[column.plain].column;
  auto own = std::ranges::find_if(conversions_, [&](const Conversion& other) {
    return other.column == first && other.unit == unit;
  });
  if (own == conversions_.end()) {
    if (conversions_.size() > UINT8_MAX || column.spec.measure.of == Dimension::kNone ||
        !is_unit(unit))
      return false;
    own = conversions_.insert(own, {first, unit, place_of(rows() - 1, column)});
  }
  column.conversions.resize(rows(), column.plain);
  column.conversions.back() = static_cast<std::uint8_t>(own - conversions_.begin());
  return true;
}

void Table::settle_units() {
  std::map<std::string, std::pair<UnitWord, std::string>> currencies;  // by column
  for (Conversion& own : conversions_) {
    const Column& column = columns_[own.column];
    const Measure& measure = column.spec.measure;
    if (column.position < 0 || !column.spec.holds_numbers()) continue;
    own.factor = {column.scale.value_or(1)};
    const Unit unit = Unit(unit_words(own.unit), measure).over(Unit(column.unit, measure));
    if (reading_->former_defaults || (own.place.empty() && !unit.of)) continue;

    const bool is_matrix = std::ranges::count(columns_, column.plain, &Column::plain) > 1;
    const std::string place =
        !own.unit.empty() ? own.place
        : is_matrix       ? origin_.path
                    : fmt::format("{} in {}", quote(header_.cells[column.position]), origin_.path);
    if (unit.of && unit.of->dimension == Dimension::kMoney) {
      const auto& [first, first_place] =
          currencies.try_emplace(column.spec.name, *unit.of, place).first->second;
      if (!unit.of->in(first)) {
        reading_->faults.add(fmt::format("{} is in {}, but {} is in {}; write them in one currency",
                                         place, unit.of->name, first_place, first.name));
        continue;
      }
    }
    const std::string key = fmt::format("columns.{}.scale.{}", name_, column.spec.name);
    own.factor = reading_->units.factor({place, measure, key, column.scale}, unit);
    if (!own.factor.is_one() && !column.scale) {
      reading_->note(fmt::format("{}{} is multiplied by {:.6g}, for its unit", place,
                                 own.unit.empty() ? "" : ", like other cells in " + own.unit + ',',
                                 own.factor(1)));
    }
  }
}

void Table::drop_rows(const std::vector<bool>& is_dropped) {
  const auto drop = [&](auto& by_row) {
    std::size_t kept = 0;
    for (std::size_t row = 0; row < by_row.size(); ++row) {
      if (!is_dropped[row]) by_row[kept++] = by_row[row];
    }
    by_row.resize(kept);
  };
  for (Column& column : columns_) {
    std::string texts;
    std::vector<std::uint32_t> ends;
    for (int row = 0; row < std::ssize(column.ends); ++row) {
      if (!is_dropped[row]) ends.push_back(texts.append(column.text(row)).size());
    }
    column.texts = std::move(texts);
    column.ends = std::move(ends);
    drop(column.kinds);
    drop(column.conversions);
    drop(column.is_faulty);
  }
  drop(lines_);
  drop(shifts_);
}

void Table::swap_names(Key first, Key second) {
  const auto index = [&](Key key) { return &find(key) - columns_.data(); };
  std::swap(columns_[index(first)].spec, columns_[index(second)].spec);
}

bool Table::declares(std::string_view column) const {
  return std::ranges::any_of(columns_, [&](const Column& own) { return own.spec.name == column; });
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
    fault_in(row, column, [&] { return std::string(column.text(row)); });
  // A spreadsheet makes dates of names and numbers such as 1-2 and 3.4.
  if (column.kinds[row] == Cell::kTime && column.spec.type != ColumnSpec::kLabel) {
    fault_in(row, column, [] {
      return "the cell holds a date or a time; format it as a number or as text, and enter it "
             "again";
    });
  }
  return column.text(row);
}

bool Table::is_gap(int row, Key column) const {
  constexpr std::size_t kDigitsOfUsualMark = 10;
  const std::string_view text = raw_cell(row, column);
  const std::vector<double>& marks = reading_->notation.no_lane;
  if (text.empty()) return true;
  if (marks.size() == 1 && marks[0] == Notation::kUsualMark && text.size() < kDigitsOfUsualMark)
    return false;
  const auto value = parse_number(text, parse_number(text, '.') ? '.' : ',');
  return value && std::ranges::count(marks, *value) > 0;
}

bool Table::says_none(int row, Key column) const {
  const Column& own = find(column);
  if (own.position < 0) return false;
  return own.kinds[row] == Cell::kNone ||
         (own.spec.type == ColumnSpec::kPrice && !cell(row, column).empty() &&
          !optional_number(row, column));
}

std::string_view Table::text(int row, Key column) const {
  const Column& own = find(column);
  const std::string_view text = cell_of(row, own);
  // A required column that is absent has its own fault.
  if (text.empty() && own.position >= 0) fault(row, column, "the cell is empty");
  return text;
}

// The column's own numbers speak first, then the whole file's. Coordinates are often pasted from
// a map with their points, and so say nothing of the amounts beside them.
std::optional<char> Table::decimal_mark_of(const Column& column) const {
  if (reading_->notation.decimal_mark) return reading_->notation.decimal_mark;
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
  if (own.spec.type == ColumnSpec::kPrice &&
      std::ranges::count(reading_->notation.no_lane, value) > 0)
    return std::nullopt;
  return conversions_[row < std::ssize(own.conversions) ? own.conversions[row] : own.plain].factor(
      value);
}

double Table::written_number(int row, const Column& column) const {
  const std::string_view written = column.text(row);
  if (column.kinds[row] == Cell::kNumber || has_one_reading(written)) {
    if (const auto value = parse_number(written)) return *value;
  }
  const auto with_point = parse_number(written, '.');
  const auto with_comma = parse_number(written, ',');
  if (!with_point && !with_comma) {
    fault_in(row, column, [&] { return quote(written) + " is not a finite number"; });
    return kStandIn;
  }
  if (!with_point || !with_comma || *with_point == *with_comma) {
    return with_point ? *with_point : *with_comma;
  }
  if (const auto mark = decimal_mark_of(column)) return *mark == '.' ? *with_point : *with_comma;
  // Where commas separate cells, a point is a decimal point.
  if (!origin_.is_sheet && header_.delimiter == ',' && written.find(',') == std::string_view::npos)
    return *with_point;
  fault_in(row, column, [&] {
    return fmt::format("{} is ambiguous; add {} if it is {}, or {} if it is {}", quote(written),
                       key_advice("decimal", R"(".")"), format_number(*with_point),
                       key_advice("decimal", R"(",")"), format_number(*with_comma));
  });
  return kStandIn;
}

double Table::number(int row, Key column) const {
  if (text(row, column).empty()) return kStandIn;
  const auto value = optional_number(row, column);
  if (!value) fault(row, column, "this number means no lane, but an amount is needed here");
  return value.value_or(kStandIn);
}

std::optional<double> Table::optional_amount(int row, Key column) const {
  const auto value = optional_number(row, column);
  if (!value || (*value >= 0 && *value <= kLargestAmount)) return value;
  fault(row, column, [&] {
    const bool may_be_a_mark = find(column).spec.type == ColumnSpec::kPrice;
    return fmt::format(
        "{} is not from 0 to {:g}{}", *value, kLargestAmount,
        may_be_a_mark
            ? "; if it means no lane, add " +
                  key_advice("no_lane", fmt::format("[{}]", written_number(row, find(column))))
            : "");
  });
  return kStandIn;
}

double Table::amount(int row, Key column) const {
  const auto value = optional_amount(row, column);
  return value ? *value : number(row, column);
}

void Table::respell(int row, Key column, const std::string& name) const {
  const Column& own = find(column);
  const std::string_view text = own.position >= 0 ? own.text(row) : "";
  if (text != name && !own.respellings.contains(text)) own.respellings.emplace(text, name);
}

std::string_view Table::name_in(int row, Key column) const {
  const Column& own = find(column);
  const std::string_view text = cell_of(row, own);
  const auto found = own.respellings.find(text);
  return found != own.respellings.end() ? found->second : text;
}

std::string Table::place_of(int row, const Column& column) const {
  if (column.position < 0) return place(row);
  const int shift = row < std::ssize(shifts_) ? shifts_[row] : 0;
  const std::string& heading = header_.cells[column.position];
  return origin_.at(lines_[row], column.position + shift) +
         (heading.empty() ? "" : " (" + heading + ')');
}

void Table::fault(int row, Key column, const Faults::Wording& cause) const {
  fault_in(row, find(column), cause);
}

void Table::fault_in(int row, const Column& column, const Faults::Wording& cause) const {
  column.is_faulty.resize(lines_.size());
  if (column.is_faulty[row]) return;
  column.is_faulty[row] = true;
  reading_->faults.add(fmt::format("in {} of {}", column.spec.name, origin_.title),
                       [&] { return place_of(row, column) + ": " + cause(); });
}

void Table::fail_whole(const std::string& cause) const {
  throw InputError(origin_.at(header_.line) + ": " + cause);
}

}  // namespace atta::io
