#include "io/sheets/csv.hpp"

#include <algorithm>

#include "io/text/text_file.hpp"

namespace atta::io {

bool CsvScanner::next() {
  cells_.clear();
  while (cells_.empty() && !rest_.empty()) {
    line_ = next_line_++;
    ++row_;
    for (bool more = true; more;) {
      cells_.push_back({take_cell()});
      more = rest_.starts_with(delimiter_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    width_ = cells_.size();
    while (!cells_.empty() && cells_.back().text.empty() && !unclosed_quote_) cells_.pop_back();
  }
  return !cells_.empty();
}

std::string CsvScanner::take_cell() {
  const auto up_to_end = [&] {
    const auto ends_cell = [&](char c) { return c == delimiter_ || c == '\n'; };
    return std::string_view(rest_.begin(), std::find_if(rest_.begin(), rest_.end(), ends_cell));
  };
  std::string cell;
  std::string_view bare = up_to_end();
  if (trim(bare).starts_with('"')) {
    rest_.remove_prefix(rest_.find('"') + 1);
    unclosed_quote_ = !take_quoted(cell);
    next_line_ += static_cast<int>(std::count(cell.begin(), cell.end(), '\n'));
    bare = up_to_end();
  }
  rest_.remove_prefix(bare.size());
  return std::string(trim(cell.empty() ? bare : cell.append(bare)));
}

bool CsvScanner::take_quoted(std::string& cell) {
  for (std::size_t at = rest_.find('"'); at != std::string_view::npos; at = rest_.find('"')) {
    cell.append(rest_.substr(0, at));
    rest_.remove_prefix(at + 1);
    if (!rest_.starts_with('"')) return true;
    cell += '"';
    rest_.remove_prefix(1);
  }
  rest_ = {};
  return false;
}

bool needs_guard(std::string_view text) {
  const std::size_t start = text.find_first_not_of('\'');
  return start != std::string_view::npos && text.find_first_of("=+-@\t\r") == start;
}

std::string csv_cell(std::string_view text) {
  std::string cell = needs_guard(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace atta::io
