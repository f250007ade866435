// What the formats of a workbook's cells say of their numbers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/sheets/xlsx/package.hpp"

namespace atta::io::xlsx {

struct Style {
  enum Shows { kNumber, kDate, kDuration };

  Shows shows = kNumber;
  const char* currency = nullptr;  ///< as in Cell
};

std::vector<Style> read_styles(Package& package, const std::string& part);

/// "2030-01-31" for a date, and "26:15:00" for a duration, from their number of days.
std::string date_text(double days, bool counts_from_1904);
std::string duration_text(double days);

}  // namespace atta::io::xlsx
