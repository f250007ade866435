// Cells that hold more than a bare number.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace atta::io {

/// "$ (1,200)" has the number -1,200 and the unit $.
struct Figure {
  std::string number;
  std::string unit;  ///< whatever else the cell has

  /// Nothing if it has no digits. A dash beside a unit is 0, as accounting formats show it.
  static std::optional<Figure> of(std::string_view cell);
};

/// Whether a cell is digits and the marks among them, and nothing else.
bool is_bare_figure(std::string_view cell);
/// Whether it is a number as people write it, with a unit, a percent sign or neither.
bool is_figure(std::string_view cell);

/// Of "1:30", "01:30:00" and "0 days 01:30:00".
std::optional<double> minutes_in(std::string_view cell);

/// "inf", "unlimited" and the like.
bool means_no_limit(std::string_view cell);
/// "NA", "-", "inf" and the like.
bool means_none(std::string_view cell);
/// Whether it has text, but neither a figure nor a sign for none.
inline bool is_word(std::string_view cell) {
  return !cell.empty() && !is_figure(cell) && !means_none(cell);
}

}  // namespace atta::io
