#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace atta::io {

struct Cell {
  enum Kind : std::uint8_t {
    kText,
    kNumber,  ///< stored as one, so its text has a decimal point and nothing else
    kFault,   ///< it has no usable value, and its text says why
    kTime,    ///< a date or a duration, as "2030-01-31" or "1:30:00"
    kNone,    ///< a table found a word such as "NA" in it
  };

  std::string text;
  Kind kind = kText;
  const char* currency = nullptr;  ///< that its format shows; it lasts as long as the program
};

/// The cells that are not empty, of a sheet in a workbook.
struct Sheet {
  struct Row {
    int number = 0;                           ///< from 1
    std::vector<std::pair<int, Cell>> cells;  ///< by rising column, from 0
  };

  std::string name;
  std::vector<Row> rows;  ///< by rising number
};

}  // namespace atta::io
