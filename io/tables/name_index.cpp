#include "io/tables/name_index.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/text/spelling.hpp"

namespace atta::io {

NameIndex::NameIndex(std::vector<std::string> names, std::string source)
    : names_(std::move(names)), source_(std::move(source)) {
  for (int index = 0; index < static_cast<int>(names_.size()); ++index) {
    indices_.emplace(composed(names_[index]), index);
  }
}

NameIndex NameIndex::of(const Table& table) {
  if (table.rows() == 0) table.fail_whole("there are no rows below the header");
  std::vector<std::string> names;
  names.reserve(table.rows());
  for (int row = 0; row < table.rows(); ++row) names.emplace_back(table.text(row, "name"));
  NameIndex index(std::move(names), table.file_name());
  for (int row = 0; row < table.rows(); ++row) {
    const int first = *index.find(index.names_[row]);
    if (first == row) continue;
    table.fail(
        row, "name",
        fmt::format("{} is already on line {}", quote(index.names_[row]), table.line(first)));
  }
  return index;
}

std::optional<int> NameIndex::find(std::string_view name) const {
  const auto found = indices_.find(composed(name));
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

int NameIndex::find(const Table& table, int row, std::string_view column) const {
  const std::string_view name = table.text(row, column);
  const auto index = find(name);
  if (!index) table.fail(row, column, describe_unknown(name));
  return *index;
}

std::string NameIndex::describe_unknown(std::string_view name) const {
  return fmt::format("{} is not in {}{}", quote(name), source_, suggest(name, names_));
}

std::optional<int> NameIndex::find(std::string_view name, std::vector<std::string>& faults) const {
  constexpr std::size_t kSuggestions = 20;  // each is a search of all names
  const auto index = find(name);
  if (!index)
    faults.push_back(faults.size() < kSuggestions ? describe_unknown(name)
                                                  : quote(name) + " is not in " + source_);
  return index;
}

void PairIndex::add(const Table& table, int row, std::string_view column, int first, int second) {
  const auto [earlier, is_new] = rows_.emplace(std::int64_t{first} << 32 | second, row);
  if (!is_new)
    table.fail(row, column,
               fmt::format("this pair is already on line {}", table.line(earlier->second)));
}

}  // namespace atta::io
