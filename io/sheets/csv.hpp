#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/sheets/sheet.hpp"

namespace atta::io {

/// Splits delimited text into records. Cells are unquoted and trimmed.
class CsvScanner {
 public:
  /// The text must outlive this.
  CsvScanner(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Reads the next record that is not blank; false at the end.
  bool next();

  /// Without trailing empty ones.
  const std::vector<Cell>& cells() const { return cells_; }
  /// Where the record starts, from 1.
  int line() const { return line_; }
  /// Likewise, as a spreadsheet counts.
  int row() const { return row_; }
  /// The number of cells, with trailing empty ones.
  std::size_t width() const { return width_; }
  /// Whether the last cell opens a quote that nothing closes.
  bool unclosed_quote() const { return unclosed_quote_; }

 private:
  std::string take_cell();
  bool take_quoted(std::string& cell);

  std::string_view rest_;
  char delimiter_;
  std::vector<Cell> cells_;
  int line_ = 0;
  int next_line_ = 1;
  int row_ = 0;
  std::size_t width_ = 0;
  bool unclosed_quote_ = false;
};

/// Text as a comma-separated cell. What a spreadsheet would run as a formula gets an apostrophe in
/// front.
std::string csv_cell(std::string_view text);
/// Whether it gets that apostrophe. One that has its own there gets another, so that a reader can
/// always take one away.
bool needs_guard(std::string_view text);

}  // namespace atta::io
