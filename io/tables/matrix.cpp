#include "io/tables/matrix.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "colonies/core/error.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

/// Counts names in any case, so that a matrix is known for one even if it is then refused. Each
/// counts once, so that a row of small numbers does not pass for numbered names.
int count_known(const std::vector<std::string>& cells, const NameIndex& names) {
  std::set<std::string> unmet;
  for (const std::string& cell : cells) unmet.insert(lower_case(composed(cell)));
  int count = 0;
  for (const std::string& name : names.names())
    count += static_cast<int>(unmet.erase(lower_case(composed(name))));
  return count;
}

/// The first record with names of places beyond its first cell. A row of numbers further down may
/// have more of them, if the names are numbers.
Header find_matrix_header(const Grid& grid, const NameIndex& senders, const NameIndex& receivers) {
  return grid.find_header([&](const std::vector<std::string>& cells) {
    const int known = std::max(count_known(cells, senders), count_known(cells, receivers));
    const auto filled = std::ssize(cells) - std::ranges::count(cells, "");
    return known > 0 && cells.size() > 1 && 2 * known >= filled - 1 ? 1 : 0;
  });
}

/// The column with the names of the rows: the first in which the row below the header has anything.
int label_position(const Grid& grid, const Header& header) {
  int position = 0;
  grid.scan(header.delimiter, [&](int line, const std::vector<Cell>& cells) {
    if (line <= header.line) return true;
    while (position < std::ssize(cells) && cells[position].text.empty()) ++position;
    return false;
  });
  return std::min<int>(position, std::ssize(header.cells) - 1);
}

/// Where the header fits both, as when both are numbered, the names of the rows decide.
bool has_senders_across(const Grid& grid, const Header& header, int label, const NameIndex& senders,
                        const NameIndex& receivers) {
  const int as_senders = count_known(header.cells, senders);
  const int as_receivers = count_known(header.cells, receivers);
  if (as_senders != as_receivers || as_receivers == std::ssize(receivers.names()))
    return as_senders > as_receivers;
  std::vector<std::string> names;
  grid.scan(header.delimiter, [&](int line, const std::vector<Cell>& cells) {
    if (line > header.line && label < std::ssize(cells)) names.push_back(cells[label].text);
    return true;
  });
  return count_known(names, receivers) > count_known(names, senders);
}

}  // namespace

bool Matrix::looks_like_one(const Grid& grid, const NameIndex& senders,
                            const NameIndex& receivers) {
  return find_matrix_header(grid, senders, receivers).score > 0;
}

Matrix::Matrix(const std::string& name, ColumnSpec::Type type, const Grid& grid,
               const NameIndex& senders, const NameIndex& receivers, const Mapping& mapping,
               TableReader& reader)
    : no_lane_(reader.notation.no_lane) {
  for (const std::string& sender : senders.names())
    namesakes_.push_back(receivers.find(sender).value_or(-1));
  Header header = find_matrix_header(grid, senders, receivers);
  if (header.score == 0) {
    throw InputError(fmt::format(
        "{}: a matrix has names from {} across its top, and names from {} down its first column",
        grid.origin().at(header.line), receivers.source(), senders.source()));
  }
  const int label = label_position(grid, header);
  is_turned_ = has_senders_across(grid, header, label, senders, receivers);
  const NameIndex& down = is_turned_ ? receivers : senders;
  const NameIndex& across = is_turned_ ? senders : receivers;
  // R writes no cell for the corner.
  if (label == 0 && across.find(header.cells[0]) &&
      std::ranges::count(header.cells, header.cells[0]) == 1)
    header.cells.insert(header.cells.begin(), "");

  int passed_over = 0;
  std::vector<std::string> faults;
  const auto index_of = [&](const std::string& text, const NameIndex& own, const NameIndex& other) {
    const auto index = mapping.ignores(text) ? std::nullopt : own.find(text);
    if (index || mapping.ignores(text)) return index;
    if (other.find(text)) {
      ++passed_over;
    } else {
      faults.push_back(fmt::format("{}. To leave it out, list it in columns.{}.ignore",
                                   own.describe_unknown(text), name));
    }
    return index;
  };

  std::vector<Table::Placed> placed{{{"name", ColumnSpec::kText}, label}};
  columns_.assign(across.names().size(), -1);
  for (int position = label + 1; position < std::ssize(header.cells); ++position) {
    const std::string& heading = header.cells[position];
    if (heading.empty()) continue;
    if (!across.find(heading) && !mapping.ignores(heading) && is_descriptive(heading)) {
      reader.leave_unread(fmt::format("{} in {}", quote(heading), grid.origin().title), true);
      continue;
    }
    const auto index = index_of(heading, across, down);
    if (index && columns_[*index] >= 0) faults.push_back(quote(heading) + " comes twice");
    if (!faults.empty())
      throw InputError(grid.origin().at(header.line, position) + ": " + faults[0]);
    if (!index) continue;
    columns_[*index] = static_cast<int>(placed.size());
    placed.push_back({{"", type}, position});
  }
  const Table& table = table_.emplace(name, grid, header, std::move(placed), reader.notation);

  rows_.assign(down.names().size(), -1);
  for (int row = 0; row < table.rows(); ++row) {
    const std::string text(table.text(row, "name"));
    const auto index = index_of(text, down, across);
    if (index && rows_[*index] >= 0)
      faults.push_back(fmt::format("{} is already on {}", quote(text), table.line(rows_[*index])));
    if (!faults.empty()) table.fail(row, "name", faults[0]);
    if (index) rows_[*index] = row;
  }

  const std::string& title = grid.origin().title;
  for (int position = 0; position < std::ssize(table.filled()); ++position) {
    const bool headed = position < std::ssize(header.cells) && !header.cells[position].empty();
    if (position == label || !table.filled()[position] || (headed && position > label)) continue;
    reader.leave_unread(fmt::format("{} in {}", grid.origin().column(position), title), false);
  }
  if (passed_over > 0) {
    reader.leave_unread(
        fmt::format("{} rows and columns in {} that no lane can use", passed_over, title), true);
  }
  if (is_turned_)
    reader.remarks().notes.push_back(grid.origin().path + ": read with the senders across");
}

std::optional<Matrix::Spot> Matrix::find(int sender, int receiver) const {
  const int row = rows_[is_turned_ ? receiver : sender];
  const int column = columns_[is_turned_ ? sender : receiver];
  if (row < 0 || column < 0) return std::nullopt;
  return Spot{row, Table::Key(static_cast<std::size_t>(column))};
}

void Matrix::fill_blank_diagonal() {
  for (int sender = 0; sender < std::ssize(namesakes_); ++sender) {
    const auto spot = namesakes_[sender] < 0 ? std::nullopt : find(sender, namesakes_[sender]);
    if (!spot) continue;
    const std::string_view text = table_->raw_cell(spot->row, spot->column);
    const auto value = parse_number(text);
    if (!text.empty() && !(value && std::ranges::count(no_lane_, *value) > 0)) return;
  }
  is_diagonal_filled_ = true;
}

bool Matrix::is_zero(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (!spot) return false;
  if (is_diagonal_filled_ && is_diagonal(sender, receiver)) return true;
  const std::string_view text = table_->raw_cell(spot->row, spot->column);
  return text.starts_with('0') && text.find_first_not_of("0.,") == std::string_view::npos;
}

std::optional<double> Matrix::number(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (spot && is_diagonal_filled_ && is_diagonal(sender, receiver)) return 0;
  return spot ? table_->optional_number(spot->row, spot->column) : std::nullopt;
}

std::optional<double> Matrix::amount(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (spot && is_diagonal_filled_ && is_diagonal(sender, receiver)) return 0;
  return spot ? table_->optional_amount(spot->row, spot->column) : std::nullopt;
}

void Matrix::fail(int sender, int receiver, const std::string& cause) const {
  const Spot spot = *find(sender, receiver);
  table_->fail(spot.row, spot.column, cause);
}

}  // namespace atta::io
