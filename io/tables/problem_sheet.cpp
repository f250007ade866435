#include "io/tables/problem_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

/// "Max open" is parameters.max_open.
std::vector<std::string> key_path(const std::string& written) {
  constexpr std::size_t kLongest = 3;
  std::vector<std::string> path(1);
  for (const char c : lower_case(written)) {
    if (c == '.' && path.size() < kLongest) {
      path.emplace_back();
    } else {
      path.back() += c == ' ' || c == '-' ? '_' : c;
    }
  }
  if (path.size() == 1 && path[0] != "problem" && path[0] != "decimal" && path[0] != "ignore")
    path.insert(path.begin(), "parameters");
  return path;
}

bool is_header_row(const std::string& key, const std::string& value) {
  static const std::vector<std::string> kKeys = words_of("key name parameter parameters setting");
  return folded(value).starts_with("value") && std::ranges::count(kKeys, folded(key)) > 0;
}

}  // namespace

TomlValue read_problem_sheet(const Grid& grid, TableReader& reader) {
  constexpr int kMostKeys = 1000;
  const Origin& origin = grid.origin();
  TomlValue keys = TomlValue::empty_table(origin.path);
  int count = 0;

  grid.scan(',', [&](int line, const std::vector<Cell>& cells) {
    std::vector<int> filled;
    for (int position = 0; position < std::ssize(cells); ++position) {
      if (!cells[position].text.empty()) filled.push_back(position);
    }
    const std::string& key = cells[filled[0]].text;
    const int at = filled[0] + 1;
    if (at == std::ssize(cells) || cells[at].text.empty()) {
      if (count > 0 || filled.size() > 1) {
        reader.leave_unread(fmt::format("{}, which has no value, in {}", quote(key), origin.title),
                            filled.size() == 1);
      }
      return true;
    }
    if (count == 0 && is_header_row(key, cells[at].text)) return true;
    if (++count > kMostKeys)
      throw InputError(fmt::format("{}: there may be {} keys", origin.at(line), kMostKeys));

    const std::vector<std::string> path = key_path(key);
    const bool is_list = path.back() == "ignore" || path.back() == "no_lane";
    std::vector<std::string> values;
    for (const int position : std::span(filled).subspan(1)) {
      const Cell& cell = cells[position];
      if (position != at && !is_list) {
        // Text beside a value is a comment.
        if (cell.kind == Cell::kNumber)
          reader.leave_unread(fmt::format("a second value of {} in {}", quote(key), origin.title),
                              false);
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
