#pragma once

#include <climits>
#include <optional>
#include <string>
#include <string_view>

namespace atta::io {

/// A rectangle of cells, as a spreadsheet shows them.
struct Block {
  int top = 1;  ///< rows count from 1
  int bottom = INT_MAX;
  int left = 0;  ///< and columns from 0
  int right = INT_MAX;

  /// Of "B4:F20", "$B$4:$F$20", "B:F", "B4:F" or "4:20".
  static std::optional<Block> parse(std::string_view text);
  std::string text() const;
};

/// "AB" for 27.
std::string column_letters(int position);

}  // namespace atta::io
