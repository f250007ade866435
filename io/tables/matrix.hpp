#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/name_index.hpp"
#include "io/tables/table_reader.hpp"

namespace atta::io {

/// A table with senders down and receivers across, or the other way round if its names show that.
/// A row or column for a place that cannot send or receive is passed over, so one square matrix of
/// all places will do. Any other unknown name is refused.
class Matrix {
 public:
  Matrix(const std::string& name, ColumnSpec::Type type, const Grid& grid, const NameIndex& senders,
         const NameIndex& receivers, const Mapping& mapping, TableReader& reader);

  /// Whether a record near the top is mostly of these names.
  static bool looks_like_one(const Grid& grid, const NameIndex& senders,
                             const NameIndex& receivers);

  /// If all cells from a name to the same name are gaps, they read as 0 from now on.
  void fill_blank_diagonal();
  bool is_diagonal(int sender, int receiver) const { return namesakes_[sender] == receiver; }
  /// Whether the cell is there and reads as 0. Far quicker than reading its number.
  bool is_zero(int sender, int receiver) const;

  /// Nothing for a gap, or a place that the matrix lacks.
  std::optional<double> number(int sender, int receiver) const;
  /// Likewise, from 0 to kLargestAmount.
  std::optional<double> amount(int sender, int receiver) const;

  const Origin& origin() const { return table_->origin(); }
  /// For a cell that is there.
  [[noreturn]] void fail(int sender, int receiver, const std::string& cause) const;

 private:
  struct Spot {
    int row;
    Table::Key column;
  };

  std::optional<Spot> find(int sender, int receiver) const;

  bool is_turned_ = false;
  bool is_diagonal_filled_ = false;
  std::vector<double> no_lane_;
  std::vector<int> namesakes_;  ///< for each sender, the receiver of its name, or −1
  std::optional<Table> table_;
  std::vector<int> rows_;  ///< these two by the index of a name; −1 for one that is absent
  std::vector<int> columns_;
};

}  // namespace atta::io
