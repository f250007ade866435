#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/lanes/ends.hpp"

namespace atta::io {

/// A lane, and the row that gives it.
struct Leg {
  /// For that from a place to its namesake, at no distance.
  static constexpr int kNoRow = -1;

  int row;
  int sender;
  int receiver;
};

/// The lanes of a table whose first two columns name their ends: those of its rows, then those that
/// `two_way` adds, and then a blank diagonal of distances. Rows without a value are among them.
class LaneList {
 public:
  /// `values` are the columns that may hold a lane's distance or price. Without `rows` it takes
  /// all.
  LaneList(const Table& table, const TableSpec& spec, const std::vector<std::string>& values,
           const Ends& ends, const std::vector<int>* rows = nullptr);

  const std::vector<Leg>& legs() const { return legs_; }
  std::optional<int> row_of(int sender, int receiver) const {
    return pairs_.find(sender, receiver);
  }

 private:
  void add_row(int row);
  void add_ways_back();
  void add_diagonal();
  bool has_value(int row) const;

  const Table* table_;
  const Ends* ends_;  ///< only while it is built
  std::string from_;
  std::string to_;
  std::vector<std::string> values_;  ///< those that it has
  bool of_distances_ = false;
  std::vector<Leg> legs_;
  PairIndex pairs_;
  std::vector<Leg> ways_back_;
  std::vector<bool> is_only_back_;  ///< for each of those: whether its row is no lane as it stands
  int passed_over_ = 0;
};

}  // namespace atta::io
