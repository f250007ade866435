#include "io/tables/problem_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

/// "Max open" is max_open.
std::vector<std::string> key_path(const std::string& written) {
  constexpr std::size_t kLongest = 4;
  std::vector<std::string> path(1);
  for (const char c : lower_case(written)) {
    if (c == '.' && path.size() < kLongest) {
      path.emplace_back();
    } else {
      path.back() += c == ' ' || c == '-' ? '_' : c;
    }
  }
  return path;
}

bool is_header_row(const std::string& key, const std::string& value) {
  static const std::vector<std::string> kKeys = words_of("key name parameter parameters setting");
  return folded(value).starts_with("value") && std::ranges::count(kKeys, folded(key)) > 0;
}

}  // namespace

TomlValue read_problem_sheet(const Grid& grid, Reading& reading) {
  constexpr int kMostKeys = 1000;
  const Origin& origin = grid.origin();
  TomlValue keys = TomlValue::empty_table(origin.path);
  int count = 0;

  grid.scan(',', [&](const Record& record) {
    const int line = record.line;
    const std::vector<Cell>& cells = record.cells;
    std::vector<int> filled;
    for (int position = 0; position < std::ssize(cells); ++position) {
      if (!cells[position].text.empty()) filled.push_back(position);
    }
    const std::string& key = cells[filled[0]].text;
    const int at = filled[0] + 1;
    if (at == std::ssize(cells) || cells[at].text.empty()) {
      if (filled.size() > 1 && cells[filled[1]].kind == Cell::kNumber) {
        reading.faults.doubt(fmt::format("{}: the value of {} belongs in the cell beside it",
                                         origin.at(line, filled[1]), quote(key)));
      } else if (count > 0) {
        reading.note(fmt::format("{}: {} has no value", origin.at(line), quote(key)));
      }
      return true;
    }
    if (count == 0 && is_header_row(key, cells[at].text)) return true;
    if (++count > kMostKeys)
      throw InputError(fmt::format("{}: there may be {} keys", origin.at(line), kMostKeys));

    const std::vector<std::string> path = key_path(key);
    const bool is_list =
        path.back() == "ignore" || path.back() == "no_lane" || path.back() == "as_written";
    std::vector<std::string> values;
    for (const int position : std::span(filled).subspan(1)) {
      const Cell& cell = cells[position];
      if (position != at && !is_list) {
        // Text beside a value is a comment.
        if (cell.kind == Cell::kNumber)
          reading.faults.doubt(fmt::format("{}: {} has a second value; keep one",
                                           origin.at(line, position), quote(key)));
        continue;
      }
      if (cell.kind == Cell::kFault) throw InputError(origin.at(line, position) + ": " + cell.text);
      values.push_back(cell.text);
    }
    keys.put(path, values, is_list, origin.at(line));
    return true;
  });
  return keys;
}

}  // namespace atta::io
