#include "io/tables/name_index.hpp"

#include <fmt/format.h>
#include <unordered_set>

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
  NameIndex index(std::move(names), table.origin().title);
  for (int row = 0; row < table.rows(); ++row) {
    const int first = *index.find(index.names_[row]);
    if (first == row) continue;
    table.fail(row, "name",
               fmt::format("{} is already on {}", quote(index.names_[row]), table.line(first)));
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

void warn_of_near_names(const Table& table, const char* column,
                        const std::vector<std::string>& in_use, std::string_view nothing_does,
                        Warnings& warnings) {
  constexpr std::size_t kMostWarnings = 20;
  // Every name is looked up without case and accents. Only so many are searched for other slips.
  std::size_t searches_left = 1'000'000 / (in_use.size() + 1) + 10;
  std::unordered_set<std::string> met;
  std::unordered_map<std::string, const std::string*> by_letters;
  for (const std::string& name : in_use) {
    met.insert(composed(name));
    by_letters.emplace(folded(name), &name);
  }
  std::size_t found = 0;
  for (int row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.cell(row, column);
    if (!met.insert(composed(name)).second) continue;
    std::optional<std::string> near;
    if (const auto same = by_letters.find(folded(name)); same != by_letters.end()) {
      near = *same->second;
    } else if (searches_left > 0) {
      --searches_left;
      near = nearest_name(name, in_use);
    }
    if (!near || ++found > kMostWarnings) continue;
    warnings.push_back(fmt::format("{}: {} {}; did you mean {}?", table.place(row), nothing_does,
                                   quote(name), quote(*near)));
  }
  if (found > kMostWarnings)
    warnings.push_back(fmt::format("{}: {} more names are like those", table.origin().path,
                                   found - kMostWarnings));
}

std::vector<std::string> names_in_use(const std::vector<std::string>& names,
                                      const std::vector<bool>& is_used) {
  std::vector<std::string> used;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (is_used[index]) used.push_back(names[index]);
  }
  return used;
}

void PairIndex::add(const Table& table, int row, std::string_view column, int first, int second) {
  const auto [earlier, is_new] = rows_.emplace(std::int64_t{first} << 32 | second, row);
  if (!is_new)
    table.fail(row, column, fmt::format("this pair is already on {}", table.line(earlier->second)));
}

}  // namespace atta::io
