#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/tables/table.hpp"

namespace atta::io {

/// Finds things by the names that users gave them, or by their IDs. An accent may be part of its
/// letter or follow it.
class NameIndex {
 public:
  /// `source` says in messages where the names are from.
  NameIndex(std::vector<std::string> names, std::string source);
  /// A table's `name` column. Blanks and repeats are faults. Throws InputError if it has no rows.
  static NameIndex of(const Table& table);
  /// Each name of these once.
  static NameIndex joined(const std::vector<const NameIndex*>& parts);

  const std::vector<std::string>& names() const { return names_; }
  const std::string& source() const { return source_; }

  std::optional<int> find(std::string_view name) const;
  /// The only name or ID with the same `loose_name`. Not for several threads.
  std::optional<int> find_loosely(std::string_view name) const;
  /// What a cell refers to, by either. An unknown name is a fault.
  std::optional<int> find(const Table& table, int row, std::string_view column) const;
  /// Adds a fault for an unknown name.
  std::optional<int> find(std::string_view name, std::vector<std::string>& faults) const;
  /// "'x' is not in nodes.csv; did you mean 'y'?"
  std::string describe_unknown(std::string_view name) const;

 private:
  using Indices = std::unordered_map<std::string, int>;

  std::vector<std::string> names_;
  std::string source_;
  Indices indices_;
  Indices ids_;  ///< in these two, −1 is for what several have
  mutable Indices loose_;
};

/// Without case and repeated spaces. A whole number is without the zeros that programs add and
/// drop, so 007 and 7.0 give 7.
std::string loose_name(std::string_view name);

/// Raises a doubt for each row of `table` whose name is not in use but is nearly one that is.
void doubt_near_names(const Table& table, const char* column,
                      const std::vector<std::string>& in_use, std::string_view nothing_does);

/// The names whose flag is set.
std::vector<std::string> names_in_use(const std::vector<std::string>& names,
                                      const std::vector<bool>& is_used);

/// The rows of pairs, such as the two ends of lanes.
class PairIndex {
 public:
  /// A pair that is there already is a fault, and gives false.
  bool add(const Table& table, int row, std::string_view column, int first, int second);
  void set(int first, int second, int row) { rows_[key(first, second)] = row; }
  void reserve(std::size_t pairs) { rows_.reserve(pairs); }
  std::optional<int> find(int first, int second) const;

 private:
  static std::int64_t key(int first, int second) { return std::int64_t{first} << 32 | second; }

  std::unordered_map<std::int64_t, int> rows_;
};

}  // namespace atta::io
