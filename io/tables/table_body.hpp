// Tells a table's rows from what stands around them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/sheets/grid.hpp"

namespace atta::io {

class TableBody {
 public:
  /// `shift` is as in Table::add_row.
  using RowVisitor = std::function<void(const Record& record, int shift)>;

  /// A row of units under the header becomes part of it, and a header that is repeated to the right
  /// is cut to its first. `score` is as for Grid::find_header. The grid must outlive this.
  TableBody(const Grid& grid, Header header, Grid::Score score);

  const Header& header() const { return header_; }

  /// Passes over titles, notes and repeats of the header. Stops at another table.
  void scan(const RowVisitor& visit);

  // These three are known after the scan.
  /// The titles and notes.
  const std::vector<std::string>& captions() const { return captions_; }
  /// Of those below the table; 0 if there are none.
  int first_note_line() const { return first_note_line_; }
  bool has_other_table() const { return has_other_table_; }

 private:
  struct Held {
    int line;
    std::vector<Cell> cells;
  };

  void find_repeats();
  void look_above(const Record& record);
  bool is_note(const Record& record, bool follows_gap) const;
  bool starts_another_table(const Record& record) const;
  bool is_header(const Record& record) const;
  void show(const Record& record, const RowVisitor& visit) const;

  const Grid& grid_;
  Header header_;
  Grid::Score score_;
  std::vector<std::string> written_;  ///< the header as it stands
  std::vector<int> shifts_{0};
  std::vector<std::string> captions_;
  std::vector<Cell> first_row_;
  int first_note_line_ = 0;
  bool has_header_above_ = false;
  bool has_other_table_ = false;
};

/// Gives the header the row of units under it, if there is one.
void find_units(const Grid& grid, Header& header);

/// The advice for a grid with several tables, which names their ranges.
std::string range_advice(const Grid& grid, char delimiter, const std::string& table);

}  // namespace atta::io
