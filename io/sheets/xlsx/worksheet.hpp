#pragma once

#include <string>
#include <vector>

#include "io/sheets/sheet.hpp"
#include "io/sheets/xlsx/package.hpp"

namespace atta::io::xlsx {

/// What the cells of all sheets depend on.
struct Lookups {
  std::vector<std::string> strings;
  std::vector<bool> is_date_style;
  /// Programs that cannot calculate ask the next spreadsheet to, and store 0 for each formula.
  bool awaits_calculation = false;
};

std::vector<std::string> read_shared_strings(Package& package, const std::string& part);

/// For each style, whether it shows a number as a date or a time.
std::vector<bool> read_date_styles(Package& package, const std::string& part);

std::vector<Sheet::Row> read_rows(Package& package, const std::string& part,
                                  const Lookups& lookups);

}  // namespace atta::io::xlsx
