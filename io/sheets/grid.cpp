#include "io/sheets/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "colonies/core/error.hpp"
#include "io/sheets/csv.hpp"

namespace atta::io {
namespace {

/// False once no later record lies in the block.
bool visit_within(const Block& block, const Record& record, const Grid::Visitor& visit) {
  if (record.row < block.top) return true;
  if (record.row > block.bottom) return false;
  std::vector<Cell> cells;
  for (int position = block.left; position < std::ssize(record.cells) && position <= block.right;
       ++position) {
    if (record.cells[position].text.empty()) continue;
    cells.resize(position);
    cells.push_back(record.cells[position]);
  }
  return cells.empty() || visit({record.line, record.row, cells, record.width});
}

/// Rows without a blank one between them.
class Band {
 public:
  void add(const Record& record) {
    for (int position = 0; position < std::ssize(record.cells); ++position) {
      if (record.cells[position].text.empty()) continue;
      columns_.try_emplace(position, Block{record.row}).first->second.bottom = record.row;
    }
  }

  /// Those of at least two rows, parted by blank columns.
  void move_blocks_to(std::vector<Block>& blocks) {
    std::vector<Block> own;
    for (const auto& [position, column] : columns_) {
      if (own.empty() || own.back().right + 1 < position)
        own.push_back({column.top, column.bottom, position});
      // The second column starts at the header, even under a title or beside a blank corner.
      if (position == own.back().left + 1) own.back().top = column.top;
      own.back().right = position;
      own.back().bottom = std::max(own.back().bottom, column.bottom);
    }
    std::ranges::copy_if(own, std::back_inserter(blocks),
                         [](const Block& block) { return block.top < block.bottom; });
    columns_.clear();
  }

 private:
  std::map<int, Block> columns_;
};

}  // namespace

std::string Origin::line(int number) const {
  if (is_turned) return Origin{.is_sheet = is_sheet}.column(number - 1);
  return fmt::format("{} {}", is_sheet ? "row" : "line", number);
}

std::string Origin::column(int position) const {
  if (is_turned) return Origin{.is_sheet = is_sheet}.line(position + 1);
  return "column " + (is_sheet ? column_letters(position) : std::to_string(position + 1));
}

std::string Origin::at(int number, int position) const {
  return fmt::format("{}, {}{}", path, line(number), position < 0 ? "" : ", " + column(position));
}

int Record::count_filled() const {
  return static_cast<int>(
      std::ranges::count_if(cells, [](const Cell& cell) { return !cell.text.empty(); }));
}

std::vector<std::string> Record::texts() const {
  std::vector<std::string> all(cells.size());
  std::ranges::transform(cells, all.begin(), &Cell::text);
  return all;
}

Grid::Grid(const std::filesystem::path& path, const TextOptions& options)
    : origin_{path.string(), path.filename().string()},
      text_(std::make_shared<const std::string>(read_text(path, options))),
      delimiters_(",;\t|") {}

Grid::Grid(Origin origin, std::shared_ptr<const Sheet> sheet)
    : origin_(std::move(origin)), sheet_(std::move(sheet)), delimiters_(",") {}

Header Grid::find_header(const Score& score) const {
  constexpr int kRecordsSearched = 50;
  const auto rank = [](const Header& own) {
    return std::tuple(own.score, -own.line, own.cells.size());
  };
  Header best;
  for (const char delimiter : delimiters_) {
    int left = kRecordsSearched;
    const auto weigh = [&](const Record& record) {
      Header own{delimiter, record.line, record.texts(), 0, record.width};
      own.score = score(own.cells);
      if (best.line == 0 || rank(own) > rank(best)) best = std::move(own);
      return --left > 0;
    };
    scan(delimiter, weigh, false);
  }
  if (best.line > 0) return best;
  throw InputError(fmt::format("{}: the {} is empty", origin_.at(block_ ? block_->top : 1),
                               block_   ? "range"
                               : sheet_ ? "sheet"
                                        : "file"));
}

Header Grid::find_widest() const {
  return find_header(
      [](const std::vector<std::string>& cells) { return static_cast<int>(cells.size()); });
}

void Grid::scan(char delimiter, const Visitor& visit, bool checks_quotes) const {
  const auto show = [&](const Record& record) {
    return block_ ? visit_within(*block_, record, visit) : visit(record);
  };
  if (sheet_) {
    for (const Sheet::Row& row : sheet_->rows) {
      std::vector<Cell> cells(row.cells.back().first + 1);
      for (const auto& [column, cell] : row.cells) cells[column] = cell;
      if (!show({row.number, row.number, cells})) return;
    }
    return;
  }
  for (CsvScanner scanner(*text_, delimiter); scanner.next();) {
    if (checks_quotes && scanner.unclosed_quote()) {
      throw InputError(origin_.at(scanner.line(), static_cast<int>(scanner.cells().size()) - 1) +
                       ": a quote opens here and is never closed");
    }
    if (!show({scanner.line(), scanner.row(), scanner.cells(), scanner.width()})) return;
  }
}

Grid Grid::cropped(const Block& block) const {
  Grid part = *this;
  part.block_ = block;
  return part;
}

Grid Grid::with_rows(std::vector<Sheet::Row> rows, char delimiter) const {
  std::erase_if(rows, [](const Sheet::Row& row) { return row.cells.empty(); });
  Grid other(origin_, std::make_shared<const Sheet>(Sheet{"", std::move(rows)}));
  other.delimiters_ = std::string(1, delimiter);
  return other;
}

Grid Grid::turned(char delimiter) const {
  constexpr double kMostCells = 2e8;
  std::vector<Sheet::Row> rows;
  scan(delimiter, [&](const Record& record) {
    // A record is shown with all the empty cells before its last.
    if (1.0 * record.line * static_cast<double>(record.cells.size()) > kMostCells)
      throw InputError(
          fmt::format("{}: this is too far out for a table that lies across; give its range",
                      origin_.at(record.line)));
    rows.resize(std::max(rows.size(), record.cells.size()));
    for (int position = 0; position < std::ssize(record.cells); ++position) {
      rows[position].number = position + 1;
      if (!record.cells[position].text.empty())
        rows[position].cells.emplace_back(record.line - 1, record.cells[position]);
    }
    return true;
  });
  Grid other = with_rows(std::move(rows), delimiter);
  other.origin_.is_turned = !origin_.is_turned;
  return other;
}

Grid Grid::excerpt(char delimiter, const std::function<Entries(const Record&)>& choose) const {
  std::vector<Sheet::Row> rows;
  scan(delimiter, [&](const Record& record) {
    rows.push_back({record.line, choose(record)});
    return true;
  });
  return with_rows(std::move(rows), delimiter);
}

std::vector<Block> Grid::blocks(char delimiter) const {
  constexpr std::size_t kMostBlocks = 12;
  std::vector<Block> found;
  Band band;
  int last = 0;
  scan(delimiter, [&](const Record& record) {
    if (record.row > std::exchange(last, record.row) + 1) band.move_blocks_to(found);
    band.add(record);
    return found.size() < kMostBlocks;
  });
  band.move_blocks_to(found);
  found.resize(std::min(found.size(), kMostBlocks));
  return found;
}

}  // namespace atta::io
