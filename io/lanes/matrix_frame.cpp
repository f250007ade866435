#include "io/lanes/matrix_frame.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "io/tables/table_body.hpp"
#include "io/tables/totals.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/numbers.hpp"
#include "io/units/figure.hpp"

namespace atta::io {
namespace {

/// The first few records under a header.
std::vector<std::vector<std::string>> rows_under(const Grid& grid, const Header& header) {
  constexpr std::size_t kRows = 3;
  std::vector<std::vector<std::string>> rows;
  grid.scan(header.delimiter, [&](const Record& record) {
    if (record.line > header.last_line()) rows.push_back(record.texts());
    return rows.size() < kRows;
  });
  return rows;
}

/// pandas heads them "All".
bool is_total(const std::string& heading) { return names_a_total(heading) || heading == "All"; }

/// Whether its rows have no names, but are in the order of its columns, as its diagonal shows.
bool is_square_without_labels(const Grid& grid, const Header& header) {
  std::size_t row = 0;
  bool is_one = header.cells.size() > 2 && std::ranges::all_of(header.cells, is_word);
  grid.scan(header.delimiter, [&](const Record& record) {
    if (!is_one || record.line <= header.line) return is_one;
    const std::string own = row < record.cells.size() ? record.cells[row].text : "";
    is_one = ++row <= header.cells.size() && !is_word(record.cells[0].text) &&
             (!is_figure(own) || own.find_first_not_of("0.,") == std::string::npos);
    return is_one;
  });
  return is_one && row == header.cells.size();
}

Grid with_labels(const Grid& grid, const Header& header) {
  std::size_t row = 0;
  return grid.excerpt(header.delimiter, [&](const Record& record) {
    Grid::Entries entries;
    if (record.line > header.line) entries.emplace_back(0, Cell{header.cells[row++]});
    for (int position = 0; position < std::ssize(record.cells); ++position)
      entries.emplace_back(position + 1, record.cells[position]);
    return entries;
  });
}

}  // namespace

// Each name counts once, so that a row of small numbers does not pass for numbered names.
int MatrixFrame::score(const std::vector<std::string>& cells, const Ends& ends) {
  std::set<int> senders;
  std::set<int> receivers;
  for (const std::string& cell : cells) {
    const Ends::Place place = ends.find(cell);
    if (place.sender >= 0) senders.insert(place.sender);
    if (place.receiver >= 0) receivers.insert(place.receiver);
  }
  return static_cast<int>(std::max(senders.size(), receivers.size()));
}

std::optional<MatrixFrame> MatrixFrame::find(const Grid& grid, const Ends& ends,
                                             IsMargin is_margin) {
  // The first such record, since a row of numbers further down may have more names that are
  // numbers.
  const auto is_other = [&](const std::string& cell) {
    return !cell.empty() && !ends.find(cell).is_known() && !is_total(cell) && !is_margin(cell);
  };
  Header header = grid.find_header([&](const std::vector<std::string>& cells) {
    const int known = cells.size() > 1 ? score(cells, ends) : 0;
    return known > 0 && known + 1 >= std::ranges::count_if(cells, is_other) ? 1 : 0;
  });
  if (header.score == 0) return std::nullopt;
  // A list of lanes has two names in each row.
  const auto is_named = [&](const std::string& cell) {
    return is_word(cell) && ends.find(cell).is_known();
  };
  const auto rows = rows_under(grid, header);
  if (!rows.empty() && std::ranges::count_if(rows[0], is_named) > 1) return std::nullopt;
  return MatrixFrame(grid, std::move(header), std::move(is_margin),
                     [&](const std::string& cell) { return ends.find(cell).is_known(); });
}

std::optional<MatrixFrame> MatrixFrame::find_alone(const Grid& grid, IsMargin is_margin) {
  // A header may lack its corner, and a row may have totals without a heading.
  const auto widest = std::ssize(grid.find_widest().cells);
  Header header = grid.find_header([&](const std::vector<std::string>& cells) {
    const std::set<std::string> different(cells.begin(), cells.end());
    const auto count = std::ssize(different) - static_cast<int>(different.contains(""));
    return cells.size() > 1 && 2 * count >= widest - 1 && std::ssize(cells) >= widest - 2 ? 1 : 0;
  });
  if (header.score == 0) return std::nullopt;
  // A row of groups may stand over the names.
  grid.scan(header.delimiter, [&](const Record& record) {
    if (record.line <= header.line) return true;
    std::vector<std::string> cells = record.texts();
    if (cells.size() > 2 && std::all_of(cells.begin() + 1, cells.end(), is_word) &&
        !is_unit(cells.back()))
      header = {header.delimiter, record.line, std::move(cells), 1, record.width};
    return false;
  });
  find_units(grid, header);
  const auto rows = rows_under(grid, header);
  if (rows.empty()) return std::nullopt;
  const auto is_first = [&](const std::string& cell) { return cell == rows[0][0]; };
  MatrixFrame frame(grid, std::move(header), std::move(is_margin), is_first);
  const std::vector<bool> is_aside = frame.margin_columns();
  bool has_figures = false;
  for (std::size_t position = frame.label_ + 1; position < is_aside.size(); ++position) {
    const auto count = [&](bool (*is_so)(std::string_view)) {
      return std::ranges::count_if(
          rows, [&](const auto& row) { return position < row.size() && is_so(row[position]); });
    };
    if (count(is_word) == std::ssize(rows) && !is_aside[position]) return std::nullopt;
    has_figures |= count(is_figure) > 0;
  }
  return has_figures ? std::optional(std::move(frame)) : std::nullopt;
}

MatrixFrame::MatrixFrame(Grid grid, Header header, IsMargin is_margin,
                         const std::function<bool(const std::string&)>& is_place)
    : grid_(std::move(grid)), header_(std::move(header)), is_margin_(std::move(is_margin)) {
  if (is_square_without_labels(grid_, header_)) {
    grid_ = with_labels(grid_, header_);
    header_.cells.insert(header_.cells.begin(), "");
  }
  find_units(grid_, header_);
  const auto rows = rows_under(grid_, header_);
  if (rows.empty()) return;
  std::vector<std::string>& cells = header_.cells;
  const std::vector<std::string>& first = rows[0];
  // R writes no cell for the corner.
  if (!cells[0].empty() && is_place(cells[0]) && std::ranges::count(cells, cells[0]) == 1 &&
      !first[0].empty() &&
      (first.size() > std::max(cells.size(), header_.width) || cells[0] == first[0]))
    cells.insert(cells.begin(), "");
  // A word such as "From" may stand before the names.
  auto label = std::ranges::find_if(first, [](const std::string& cell) { return !cell.empty(); });
  if (!is_place(*label) && label + 1 != first.end() && is_word(*(label + 1)) &&
      is_place(*(label + 1)))
    ++label;
  label_ = static_cast<int>(std::min(label - first.begin(), std::ssize(cells) - 1));
}

bool MatrixFrame::is_margin(const std::string& heading) const {
  return is_total(heading) || is_margin_(heading);
}

bool MatrixFrame::is_across(const std::string& name) const {
  return std::find(header_.cells.begin() + label_ + 1, header_.cells.end(), name) !=
         header_.cells.end();
}

bool MatrixFrame::has_label(const Record& record) const {
  if (record.line <= header_.last_line() || label_ >= std::ssize(record.cells)) return false;
  const std::string& name = record.cells[label_].text;
  return !name.empty() && (std::ssize(record.cells) > label_ + 1 || is_across(name));
}

std::vector<bool> MatrixFrame::margin_columns() const {
  std::vector<bool> margins(header_.cells.size());
  const auto rows = rows_under(grid_, header_);
  for (std::size_t position = label_ + 1; position < margins.size(); ++position) {
    const std::string& heading = header_.cells[position];
    // Over numbers, "Town" and "Region 2" are places.
    const auto has_figure = [&](const auto& row) {
      return position < row.size() && is_figure(row[position]);
    };
    const bool describes = is_identifying(heading) ||
                           (is_descriptive(heading) && std::ranges::none_of(heading, is_digit) &&
                            std::ranges::none_of(rows, has_figure));
    margins[position] = !heading.empty() && (describes || is_margin(heading));
  }
  return margins;
}

Grid MatrixFrame::side(bool is_down, bool with_totals) const {
  const std::vector<bool> margins = margin_columns();
  const Grid part = grid_.excerpt(header_.delimiter, [&](const Record& record) {
    Grid::Entries entries;
    const bool is_header = record.line == header_.line;
    if (!is_header && (!has_label(record) || is_margin(record.cells[label_].text) == is_down))
      return entries;
    if (!is_header && !with_totals && is_total(record.cells[label_].text)) return entries;
    entries.emplace_back(label_, is_header ? Cell{"name"} : record.cells[label_]);
    for (int position = label_ + 1; position < std::ssize(margins); ++position) {
      if (header_.cells[position].empty() || margins[position] != is_down) continue;
      if (!with_totals && is_total(header_.cells[position])) continue;
      if (is_header) {
        entries.emplace_back(position,
                             Cell{is_down ? header_.heading(position) : header_.cells[position]});
      } else if (position < std::ssize(record.cells) && !record.cells[position].text.empty()) {
        entries.emplace_back(position, record.cells[position]);
      }
    }
    return entries;
  });
  return is_down ? part : part.turned(header_.delimiter);
}

std::vector<std::string> MatrixFrame::names_down() const {
  std::vector<std::string> names;
  grid_.scan(header_.delimiter, [&](const Record& record) {
    if (has_label(record) && !is_margin(record.cells[label_].text))
      names.push_back(record.cells[label_].text);
    return true;
  });
  return names;
}

std::vector<std::string> MatrixFrame::names_across() const {
  const std::vector<bool> margins = margin_columns();
  std::vector<std::string> names;
  for (std::size_t position = label_ + 1; position < margins.size(); ++position) {
    if (!margins[position] && !header_.cells[position].empty())
      names.push_back(header_.cells[position]);
  }
  return names;
}

}  // namespace atta::io
