#pragma once

#include <string>
#include <vector>

#include "io/sheets/sheet.hpp"
#include "io/sheets/xlsx/styles.hpp"

namespace atta::io::xlsx {

/// What the cells of all sheets depend on.
struct Lookups {
  std::vector<std::string> strings;
  std::vector<Style> styles;
  /// Programs that cannot calculate ask the next spreadsheet to, and store 0 for each formula.
  bool awaits_calculation = false;
  bool counts_from_1904 = false;
};

std::vector<std::string> read_shared_strings(Package& package, const std::string& part);

std::vector<Sheet::Row> read_rows(Package& package, const std::string& part,
                                  const Lookups& lookups);

}  // namespace atta::io::xlsx
