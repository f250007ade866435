#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/sheets/grid.hpp"
#include "io/tables/schema.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

inline constexpr double kLargestAmount = 1e15;

/// How an input writes its numbers.
struct Notation {
  /// The largest 32-bit integer, which programs write for "no lane".
  static constexpr double kUsualMark = 2147483647;

  std::optional<char> decimal_mark;         ///< settles numbers like 1,234 if it is given
  std::vector<double> no_lane{kUsualMark};  ///< prices that mean no lane
};

/// The rows below a grid's header, as people and spreadsheets write them; docs/input.md lists the
/// forms. Every refusal is an InputError that names the file, line, column and cause.
class Table {
 public:
  struct Placed {
    ColumnSpec spec;
    int position = -1;  ///< in the header; negative if the column is absent
  };

  /// A column, by its name or by its index among the placed ones.
  struct Key {
    Key(const char* own) : name(own) {}
    Key(std::string_view own) : name(own) {}
    Key(const std::string& own) : name(own) {}
    explicit Key(std::size_t own) : index(own) {}

    std::string_view name;
    std::size_t index = 0;
  };

  Table(std::string name, const Grid& grid, Header header, std::vector<Placed> columns,
        Notation notation);

  const std::string& name() const { return name_; }
  const Origin& origin() const { return origin_; }
  int rows() const { return static_cast<int>(lines_.size()); }
  /// "line 3" or "row 3".
  std::string line(int row) const { return origin_.line(lines_[row]); }
  /// That with the path in front.
  std::string place(int row) const { return origin_.at(lines_[row]); }

  bool has(Key column) const { return find(column).position >= 0; }
  /// As the user wrote it, for a column that is there.
  const std::string& heading(Key column) const { return header_.cells[find(column).position]; }
  /// For each position of the grid, whether any row has something there.
  const std::vector<bool>& filled() const { return filled_; }

  /// Empty for a blank cell or an absent column. Refuses a spreadsheet's error.
  std::string_view cell(int row, Key column) const;
  /// Whether a price is blank because the cell has a word such as "NA", or a mark.
  bool says_none(int row, Key column) const;
  /// As `cell`, for a column that is there, but it refuses nothing.
  std::string_view raw_cell(int row, Key column) const { return find(column).text(row); }
  /// Refuses a blank.
  std::string_view text(int row, Key column) const;

  /// Nothing for a blank cell or an absent column.
  std::optional<double> optional_number(int row, Key column) const;
  /// Refuses a blank.
  double number(int row, Key column) const;

  /// As those two, for numbers from 0 to kLargestAmount.
  std::optional<double> optional_amount(int row, Key column) const;
  double amount(int row, Key column) const;

  /// Leaves out a last row of totals, and warns.
  void drop_totals(Warnings& warnings);

  [[noreturn]] void fail(int row, Key column, const std::string& cause) const;
  [[noreturn]] void fail_whole(const std::string& cause) const { fail_at(header_.line, -1, cause); }
  /// For a column that the header should have; points to one that looks like it.
  [[noreturn]] void fail_missing(std::string_view column, std::string_view reason = {}) const;
  [[noreturn]] void fail_at(int line, int position, const std::string& cause) const;

 private:
  /// Which decimal marks the unambiguous numbers use.
  struct Evidence {
    bool point = false;
    bool comma = false;
  };

  /// The cells lie end to end, since a matrix may have a hundred million.
  struct Column : Placed {
    std::string_view text(int row) const {
      const std::size_t start = row == 0 ? 0 : ends[row - 1];
      return {texts.data() + start, ends[row] - start};
    }

    std::string texts;
    std::vector<std::uint32_t> ends;
    std::vector<Cell::Kind> kinds;
    Evidence evidence;
  };

  const Column& find(Key key) const;
  std::string_view cell_of(int row, const Column& column) const;
  /// For a cell that is not blank.
  double written_number(int row, const Column& column) const;
  void read_row(int line, const std::vector<Cell>& cells);
  void tidy_number(int line, Column& column, std::string& cell);
  std::optional<char> decimal_mark_of(const Column& column) const;

  std::string name_;
  Origin origin_;
  Header header_;
  Notation notation_;
  std::string_view currency_;
  Evidence evidence_;          ///< of all columns
  Evidence amounts_evidence_;  ///< of those that are no coordinates
  std::vector<Column> columns_;
  std::vector<int> lines_;
  std::vector<bool> filled_;
};

}  // namespace atta::io
