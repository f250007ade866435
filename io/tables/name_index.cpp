#include "io/tables/name_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

void add_unless_shared(std::unordered_map<std::string, int>& indices, std::string key, int index) {
  const auto entry = indices.emplace(std::move(key), index).first;
  if (entry->second != index) entry->second = -1;
}

std::optional<int> index_in(const std::unordered_map<std::string, int>& indices,
                            const std::string& key) {
  const auto found = indices.find(key);
  return found == indices.end() || found->second < 0 ? std::nullopt : std::optional(found->second);
}

}  // namespace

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
    table.fault(row, "name", [&] {
      return fmt::format("{} is already on {}", quote(index.names_[row]), table.line(first));
    });
  }
  for (int row = 0; table.has("id") && row < table.rows(); ++row) {
    const std::string id = composed(table.raw_cell(row, "id"));
    // IDs that are other rows' names could not be told from those.
    if (index_in(index.indices_, id).value_or(row) != row) {
      index.ids_.clear();
      break;
    }
    if (!id.empty()) add_unless_shared(index.ids_, id, row);
  }
  return index;
}

NameIndex NameIndex::joined(const std::vector<const NameIndex*>& parts) {
  NameIndex all({}, "");
  for (const NameIndex* part : parts) {
    all.source_ += (all.source_.empty() ? "" : " or ") + part->source_;
    for (const std::string& name : part->names_) {
      if (all.indices_.emplace(composed(name), all.names_.size()).second)
        all.names_.push_back(name);
    }
    for (const auto& [id, index] : part->ids_)
      add_unless_shared(all.ids_, id, index < 0 ? -1 : *all.find(part->names_[index]));
  }
  return all;
}

std::optional<int> NameIndex::find(std::string_view name) const {
  const std::string key = composed(name);
  const auto index = index_in(indices_, key);
  return index || ids_.empty() ? index : index_in(ids_, key);
}

std::optional<int> NameIndex::find_loosely(std::string_view name) const {
  if (loose_.empty()) {
    for (const Indices* keys : {&indices_, &ids_}) {
      for (const auto& [key, index] : *keys) add_unless_shared(loose_, loose_name(key), index);
    }
  }
  return index_in(loose_, loose_name(name));
}

std::optional<int> NameIndex::find(const Table& table, int row, std::string_view column) const {
  const std::string_view name = table.text(row, column);
  auto index = find(name);
  if (!index) index = find_loosely(name);
  if (index) {
    table.respell(row, column, names_[*index]);
  } else {
    table.fault(row, column, [&] { return describe_unknown(name); });
  }
  return index;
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

std::string loose_name(std::string_view name) {
  std::string plain = caseless(name);
  std::ranges::replace(plain, '\n', ' ');
  plain.erase(
      std::unique(plain.begin(), plain.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
      plain.end());
  const std::string_view digits =
      std::string_view(plain).substr(0, plain.size() - (plain.ends_with(".0") ? 2 : 0));
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return plain;
  return std::string(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
}

void doubt_near_names(const Table& table, const char* column,
                      const std::vector<std::string>& in_use, std::string_view nothing_does) {
  // Shorter words, such as pen and pin, differ in one letter by chance.
  constexpr std::size_t kShortestWithSlips = 5;
  // Every name is looked up without case and accents. Only so many are searched for other slips.
  std::size_t searches_left = 1'000'000 / (in_use.size() + 1) + 10;
  std::unordered_set<std::string> met;
  std::unordered_map<std::string, const std::string*> by_letters;
  for (const std::string& name : in_use) {
    met.insert(composed(name));
    by_letters.emplace(folded(name), &name);
  }
  Reading& reading = table.reading();
  for (int row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.name_in(row, column);
    if (!met.insert(composed(name)).second || reading.as_written.contains(name)) continue;
    std::optional<std::string> near;
    if (const auto same = by_letters.find(folded(name)); same != by_letters.end()) {
      near = *same->second;
    } else if (searches_left > 0 && name.size() >= kShortestWithSlips) {
      --searches_left;
      near = nearest_name(name, in_use);
    }
    if (!near || reading.as_written.contains(*near)) continue;
    reading.faults.doubt("names like those in " + table.origin().title, [&] {
      return fmt::format("{}: {} {}; did you mean {}? Correct it; {}", table.place(row),
                         nothing_does, quote(name), quote(*near), as_written_advice(name));
    });
  }
}

std::vector<std::string> names_in_use(const std::vector<std::string>& names,
                                      const std::vector<bool>& is_used) {
  std::vector<std::string> used;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (is_used[index]) used.push_back(names[index]);
  }
  return used;
}

bool PairIndex::add(const Table& table, int row, std::string_view column, int first, int second) {
  const auto added = rows_.emplace(key(first, second), row);
  if (!added.second)
    table.fault(row, column,
                [&] { return "this pair is already on " + table.line(added.first->second); });
  return added.second;
}

std::optional<int> PairIndex::find(int first, int second) const {
  const auto found = rows_.find(key(first, second));
  return found == rows_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace atta::io
