#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "io/sheets/grid.hpp"
#include "io/tables/reading.hpp"
#include "io/tables/schema.hpp"

namespace atta::io {

inline constexpr double kLargestAmount = 1e15;

/// The rows below a grid's header, as people and spreadsheets write them; docs/input.md lists the
/// forms. Its numbers are in the input's units.
///
/// A cell that cannot be read adds a fault with its file, line, column and cause. It gives a
/// stand-in, so that the reader can go on and find the other faults.
class Table {
 public:
  struct Placed {
    ColumnSpec spec;
    int position = -1;              ///< in the header; negative if the column is absent
    std::vector<std::string> unit;  ///< the words for it
    std::optional<double> scale;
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

  /// The columns of a matrix have one name. The reading must outlive this.
  Table(std::string name, Origin origin, Header header, std::vector<Placed> columns,
        Reading& reading);

  // Whoever builds it calls these.
  /// The row's cells lie `shift` positions to the right of their headings.
  void add_row(const Record& record, int shift);
  /// After the last row.
  void settle_units();
  void drop_rows(const std::vector<bool>& is_dropped);
  void swap_names(Key first, Key second);

  const std::string& name() const { return name_; }
  const Origin& origin() const { return origin_; }
  const Header& header() const { return header_; }
  Reading& reading() const { return *reading_; }
  int rows() const { return static_cast<int>(lines_.size()); }
  /// "line 3" or "row 3".
  std::string line(int row) const { return origin_.line(lines_[row]); }
  /// That with the path in front.
  std::string place(int row) const { return origin_.at(lines_[row]); }
  /// With the column and its heading too.
  std::string place(int row, Key column) const { return place_of(row, find(column)); }

  bool declares(std::string_view column) const;
  bool has(Key column) const { return find(column).position >= 0; }
  /// As the user wrote it, for a column that is there.
  const std::string& heading(Key column) const { return header_.cells[find(column).position]; }

  /// Empty for a blank cell or an absent column.
  std::string_view cell(int row, Key column) const;
  /// Whether a price is blank because the cell has a word such as "NA", or a mark.
  bool says_none(int row, Key column) const;
  /// As `cell`, for a column that is there, but it adds no fault.
  std::string_view raw_cell(int row, Key column) const { return find(column).text(row); }
  /// Likewise: whether it is blank, or has a word or a mark for no lane.
  bool is_gap(int row, Key column) const;
  /// A blank is a fault.
  std::string_view text(int row, Key column) const;

  /// Nothing for a blank cell or an absent column.
  std::optional<double> optional_number(int row, Key column) const;
  /// A blank is a fault.
  double number(int row, Key column) const;

  /// As those two, for numbers from 0 to kLargestAmount.
  std::optional<double> optional_amount(int row, Key column) const;
  double amount(int row, Key column) const;

  /// Records that a cell means a name that is written otherwise, such as by its ID. For an
  /// absent column, that holds for all rows.
  void respell(int row, Key column, const std::string& name) const;
  /// A cell, or the name that it means.
  std::string_view name_in(int row, Key column) const;

  /// Records that a row gives the lane from its second place to its first too.
  void serve_backwards(int row) const { backwards_.insert(row); }
  bool serves_backwards(int row) const { return backwards_.contains(row); }

  /// A cell has one fault at most.
  void fault(int row, Key column, const std::string& cause) const {
    fault(row, column, [&] { return cause; });
  }
  void fault(int row, Key column, const Faults::Wording& cause) const;
  /// For what the reader cannot go on from. Throws InputError.
  [[noreturn]] void fail_whole(const std::string& cause) const;

 private:
  /// Which decimal marks the unambiguous numbers use.
  struct Evidence {
    bool point = false;
    bool comma = false;
  };

  /// For the cells of a column that have the same unit beside their number, or none.
  struct Conversion {
    std::size_t column;  ///< the first of its name and heading's unit
    std::string unit;
    std::string place;  ///< of its first cell; empty until there is one
    Factor factor;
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
    std::uint8_t plain = 0;                 ///< the conversion of its bare numbers
    std::vector<std::uint8_t> conversions;  ///< by row, up to the last that has another
    Evidence evidence;
    mutable std::vector<bool> is_faulty;
    mutable std::map<std::string, std::string, std::less<>> respellings;
  };

  const Column& find(Key key) const;
  std::string place_of(int row, const Column& column) const;
  void fault_in(int row, const Column& column, const Faults::Wording& cause) const;
  std::string_view cell_of(int row, const Column& column) const;
  /// For a cell that is not blank.
  double written_number(int row, const Column& column) const;
  std::optional<char> decimal_mark_of(const Column& column) const;
  void tidy_number(Column& column, Cell& cell);
  /// For the last row. False if the text is no unit.
  bool take_unit(Column& column, const std::string& unit);

  std::string name_;
  Origin origin_;
  Header header_;
  Reading* reading_;
  Evidence evidence_;          ///< of all columns
  Evidence amounts_evidence_;  ///< of those that are no coordinates
  std::vector<Column> columns_;
  std::vector<Conversion> conversions_;
  std::vector<int> lines_;
  std::vector<int> shifts_;  ///< by row, up to the last that has one
  mutable std::unordered_set<int> backwards_;
};

}  // namespace atta::io
