#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/sheets/block.hpp"
#include "io/sheets/sheet.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

/// Where a table is from, as messages name it.
struct Origin {
  std::string path;   ///< "net/lanes.csv" or "net.xlsx, sheet lanes"
  std::string title;  ///< "lanes.csv" or "the sheet lanes"
  bool is_sheet = false;
  bool is_turned = false;  ///< its records are the columns of the file

  /// "line 3" or "row 3".
  std::string line(int number) const;
  /// "column 2" or "column B", for a position from 0.
  std::string column(int position) const;
  /// The path, the line and, unless the position is negative, the column.
  std::string at(int number, int position = -1) const;
};

/// One that is not blank.
struct Record {
  int line;                        ///< for messages
  int row;                         ///< in a spreadsheet, where a cell may hold several lines
  const std::vector<Cell>& cells;  ///< without trailing empty ones
  std::size_t width = 0;           ///< with them, in a text

  int count_filled() const;
  std::vector<std::string> texts() const;
};

/// The record that names a grid's columns.
struct Header {
  char delimiter = ',';
  int line = 0;
  std::vector<std::string> cells;
  int score = 0;
  std::size_t width = 0;
  /// Of a row of units under it, if it has one.
  std::vector<std::string> units;
  int units_line = 0;

  int last_line() const { return std::max(line, units_line); }
  /// With its unit from that row.
  std::string heading(std::size_t position) const {
    const bool has_unit = position < units.size() && !units[position].empty();
    return has_unit ? cells[position] + " (" + units[position] + ')' : cells[position];
  }
};

/// The records of a CSV file or a sheet, before any meaning is given to them. Copies are cheap.
class Grid {
 public:
  using Score = std::function<int(const std::vector<std::string>&)>;
  using Visitor = std::function<bool(const Record&)>;

  /// Reads a text file. Throws InputError.
  Grid(const std::filesystem::path& path, const TextOptions& options);
  Grid(Origin origin, std::shared_ptr<const Sheet> sheet);

  const Origin& origin() const { return origin_; }
  /// Whether it is all of a text file, in which a stray separator shifts cells.
  bool is_whole_text() const { return !sheet_ && !block_; }

  /// The early record, under any delimiter, with the highest score; the first among equals. What
  /// stands above it is a title. Throws InputError if there is no record.
  Header find_header(const Score& score) const;

  /// The first of the early records with the most cells.
  Header find_widest() const;

  /// Shows the records until `visit` returns false. Throws InputError for a quote that is never
  /// closed.
  void scan(char delimiter, const Visitor& visit) const { scan(delimiter, visit, true); }

  // In these three, cells keep their places for messages.
  Grid cropped(const Block& block) const;
  Grid turned(char delimiter) const;
  /// With what `choose` makes of each record's cells.
  using Entries = std::vector<std::pair<int, Cell>>;
  Grid excerpt(char delimiter, const std::function<Entries(const Record&)>& choose) const;

  /// The first few tables that blank rows and columns set apart, without their titles.
  std::vector<Block> blocks(char delimiter) const;

 private:
  void scan(char delimiter, const Visitor& visit, bool checks_quotes) const;
  Grid with_rows(std::vector<Sheet::Row> rows, char delimiter) const;

  Origin origin_;
  std::shared_ptr<const std::string> text_;
  std::shared_ptr<const Sheet> sheet_;
  std::string delimiters_;  ///< that it may have
  std::optional<Block> block_;
};

}  // namespace atta::io
