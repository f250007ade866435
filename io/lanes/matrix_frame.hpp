// The edges of a matrix: the names along its two sides, and margins such as supply and demand.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/lanes/ends.hpp"
#include "io/sheets/grid.hpp"

namespace atta::io {

class MatrixFrame {
 public:
  using IsMargin = std::function<bool(const std::string& heading)>;

  /// For one between known places. Nothing unless a record near the top is mostly of their names,
  /// over one that is not.
  static std::optional<MatrixFrame> find(const Grid& grid, const Ends& ends, IsMargin is_margin);
  /// For one that names its places itself. Nothing unless it has numbers under headings.
  static std::optional<MatrixFrame> find_alone(const Grid& grid, IsMargin is_margin);

  const Grid& grid() const { return grid_; }
  const Header& header() const { return header_; }
  /// The position of the names of the rows.
  int label() const { return label_; }
  /// As for Grid::find_header.
  static int score(const std::vector<std::string>& cells, const Ends& ends);
  /// Also for totals.
  bool is_margin(const std::string& heading) const;

  /// These are a scan of the grid each.
  std::vector<std::string> names_down() const;
  std::vector<std::string> names_across() const;
  /// A table with a row for each name of that side, and a column `name` and one for each margin.
  /// A total may be what stands for a supply or a demand.
  Grid side(bool is_down, bool with_totals = false) const;

 private:
  MatrixFrame(Grid grid, Header header, IsMargin is_margin,
              const std::function<bool(const std::string&)>& is_place);

  bool is_across(const std::string& name) const;
  /// Not for a note, or a row of totals without a name.
  bool has_label(const Record& record) const;
  std::vector<bool> margin_columns() const;

  Grid grid_;
  Header header_;
  IsMargin is_margin_;
  int label_ = 0;
};

}  // namespace atta::io
