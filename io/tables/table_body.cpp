#include "io/tables/table_body.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/faults.hpp"
#include "io/units/figure.hpp"
#include "io/units/unit.hpp"

namespace atta::io {
namespace {

bool holds_figure(const Cell& cell) { return cell.kind == Cell::kNumber || is_figure(cell.text); }

bool holds_words(const Cell& cell) {
  return cell.kind != Cell::kNumber && is_word(cell.text) && !means_no_limit(cell.text);
}

const std::string& first_text(const Record& record) {
  return std::ranges::find_if(record.cells, [](const Cell& own) { return !own.text.empty(); })
      ->text;
}

/// As "Source: the ledger" is.
bool is_labelled_note(const std::string& text) {
  static const std::vector<std::string> kLabels =
      words_of("source sources note notes nb remark remarks comment comments");
  const std::size_t colon = text.find(':');
  return colon != std::string::npos &&
         std::ranges::count(kLabels, folded(text.substr(0, colon))) > 0;
}

}  // namespace

TableBody::TableBody(const Grid& grid, Header header, Grid::Score score)
    : grid_(grid), header_(std::move(header)), score_(std::move(score)), written_(header_.cells) {
  find_units(grid_, header_);
  for (std::size_t position = 0; position < header_.cells.size(); ++position)
    header_.cells[position] = header_.heading(position);
  find_repeats();
}

void TableBody::find_repeats() {
  const std::vector<std::string>& cells = header_.cells;
  const auto is_blank = [](const std::string& cell) { return cell.empty(); };
  const auto first = std::ranges::find_if_not(cells, is_blank);
  const auto end = std::find_if(first, cells.end(), is_blank);
  std::vector<int> shifts{0};
  for (auto start = std::find_if_not(end, cells.end(), is_blank); start != cells.end();) {
    const auto stop = std::find_if(start, cells.end(), is_blank);
    if (!std::equal(first, end, start, stop)) return;
    shifts.push_back(static_cast<int>(start - first));
    start = std::find_if_not(stop, cells.end(), is_blank);
  }
  // Without a heading, a column before each part would be lost.
  if (shifts.size() == 1 || (first != cells.begin() && score_({first, end}) < 2)) return;
  shifts_ = std::move(shifts);
  header_.cells.resize(end - cells.begin());
}

void TableBody::look_above(const Record& record) {
  const bool has_figures = std::ranges::any_of(record.cells, holds_figure);
  has_other_table_ |= has_header_above_ && record.count_filled() > 1;
  has_header_above_ |= !has_figures && score_(record.texts()) >= 2;
  for (const Cell& cell : record.cells) {
    if (holds_words(cell)) captions_.push_back(cell.text);
  }
}

bool TableBody::is_note(const Record& record, bool follows_gap) const {
  const std::string& text = first_text(record);
  if (is_labelled_note(text)) return true;
  // As "Prepared by, J. Smith" is under a table of numbers.
  if (record.count_filled() > 1) {
    return follows_gap && text.find_first_of(" :") != std::string::npos &&
           std::ranges::any_of(first_row_, holds_figure) &&
           std::ranges::none_of(record.cells, holds_figure) &&
           std::ranges::count_if(record.cells, holds_words) > 1;
  }
  // In a list of nothing but names, a name may have several words.
  const int spaces = std::ssize(written_) - std::ranges::count(written_, "") > 1 ? 2 : 5;
  const bool is_prose = std::ranges::count(text, ' ') >= spaces ||
                        text.find(": ") != std::string::npos || text.starts_with('(') ||
                        is_labelled_note(text + ':');
  const bool has_dashed_label = text.find(" - ") != std::string::npos &&
                                is_labelled_note(text.substr(0, text.find(" - ")) + ':');
  return has_dashed_label || text.starts_with('*') || text.starts_with("# ") ||
         (follows_gap && is_prose);
}

bool TableBody::is_header(const Record& record) const {
  return std::ranges::equal(record.cells, written_, {}, &Cell::text) && record.count_filled() > 1;
}

bool TableBody::starts_another_table(const Record& record) const {
  if (record.count_filled() < 2 || std::ranges::any_of(record.cells, holds_figure)) return false;
  for (std::size_t position = 1; position < std::min(record.cells.size(), first_row_.size());
       ++position) {
    if (holds_words(record.cells[position]) && holds_figure(first_row_[position]) &&
        score_(record.texts()) >= 1)
      return true;
  }
  return false;
}

void TableBody::show(const Record& record, const RowVisitor& visit) const {
  const std::vector<Cell>& cells = record.cells;
  // In a sheet such a cell is a note beside the table. In a text it shows that cells have shifted.
  if (grid_.is_whole_text() && cells.size() > std::max(header_.width, header_.cells.size())) {
    throw InputError(fmt::format("{}: {} has no heading; a cell that holds a {} needs quotes",
                                 grid_.origin().at(record.line, static_cast<int>(cells.size()) - 1),
                                 quote(cells.back().text),
                                 header_.delimiter == ',' ? "comma" : "separator"));
  }
  for (const int shift : shifts_) {
    const auto start = cells.begin() + std::min<std::size_t>(shift, cells.size());
    const auto end = cells.begin() + std::min(shift + header_.cells.size(), cells.size());
    if (std::all_of(start, end, [](const Cell& cell) { return cell.text.empty(); })) continue;
    if (shifts_.size() == 1) return visit(record, 0);
    const std::vector<Cell> part(cells.begin(), end);
    visit({record.line, record.row, part}, shift);
  }
}

void TableBody::scan(const RowVisitor& visit) {
  std::vector<Held> notes;  // rows after all, if more of the table follows
  int last_row = 0;
  bool follows_lone_cell = false;
  grid_.scan(header_.delimiter, [&](const Record& record) {
    const bool follows_gap = record.row > std::exchange(last_row, record.row) + 1 || !notes.empty();
    if (record.line < header_.line) look_above(record);
    if (record.line <= header_.last_line() || is_header(record)) return true;
    if ((follows_gap || follows_lone_cell) && starts_another_table(record)) {
      has_other_table_ = true;
      return false;
    }
    if (is_note(record, follows_gap) || (!notes.empty() && record.count_filled() == 1)) {
      notes.push_back({record.line, record.cells});
      return true;
    }
    for (const Held& own : std::exchange(notes, {})) {
      const Record held{own.line, own.line, own.cells};
      if (!is_labelled_note(first_text(held))) show(held, visit);
    }
    follows_lone_cell = record.cells.size() == 1;
    if (first_row_.empty()) first_row_ = record.cells;
    show(record, visit);
    return true;
  });
  if (!notes.empty() && !has_other_table_) first_note_line_ = notes[0].line;
  for (const Held& own : notes) captions_.push_back(first_text({own.line, own.line, own.cells}));
}

// It stands over numbers, and either names a unit or leaves the place of a name blank.
void find_units(const Grid& grid, Header& header) {
  std::vector<std::vector<Cell>> next;
  int line = 0;
  grid.scan(header.delimiter, [&](const Record& record) {
    if (record.line > header.line) next.push_back(record.cells);
    if (next.size() == 1) line = record.line;
    return next.size() < 2;
  });
  if (next.size() < 2 || next[0].size() > header.cells.size()) return;
  std::vector<std::string> units(next[0].size());
  const auto is_a_name = [](const Cell& cell) { return holds_words(cell) && !is_unit(cell.text); };
  bool is_one = false;
  for (std::size_t position = 0; position < units.size(); ++position) {
    const Cell& cell = next[0][position];
    const Cell below = position < next[1].size() ? next[1][position] : Cell();
    if (holds_figure(cell) && !Figure::of(cell.text).value_or(Figure()).number.starts_with("000"))
      return;
    const bool is_own_unit = position > 0 && holds_figure(below) && is_unit(cell.text);
    is_one |= is_own_unit || (position == 0 && !holds_words(cell) &&
                              std::ranges::none_of(std::span(next[0]).subspan(1), is_a_name) &&
                              holds_words(below) && std::ranges::any_of(next[1], holds_figure));
    if (position > 0 && is_unit(cell.text) && !holds_words(below)) units[position] = cell.text;
  }
  if (!is_one) return;
  header.units = std::move(units);
  header.units_line = line;
}

std::string range_advice(const Grid& grid, char delimiter, const std::string& table) {
  std::vector<std::string> keys;
  for (const Block& block : grid.blocks(delimiter))
    keys.push_back(columns_advice(table, "range", toml_string(block.text())));
  if (keys.size() < 2) return fmt::format("set columns.{}.range to the cells of one", table);
  return fmt::format("choose one with {}", fmt::join(keys, " or "));
}

}  // namespace atta::io
