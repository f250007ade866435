#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/lanes/lane_list.hpp"
#include "io/lanes/matrix_frame.hpp"
#include "io/tables/table_reader.hpp"

namespace atta::io {

/// One number for each pair of places: a table with senders down and receivers across, or the other
/// way round if its names show that, or a list with a row for each pair. A place that cannot send
/// or receive is passed over, so one square matrix of all places will do.
class Matrix {
 public:
  /// `kinds` are the columns that it may hold, as TableSpec::holds. The ends must outlive this.
  Matrix(const std::string& name, const std::vector<ColumnSpec>& kinds, const MatrixFrame& frame,
         const Ends& ends, const Mapping& mapping, TableReader& reader);
  /// Of a list, whose table has the spec.
  Matrix(Table table, const TableSpec& spec, const Ends& ends);

  /// The name of the column that it holds.
  const std::string& holds() const { return holds_; }
  const Origin& origin() const { return table_->origin(); }
  bool is_turned() const { return is_turned_; }
  bool has_margins() const { return has_margins_; }

  /// Shows all that may have a number, by sender and then receiver unless it is a list.
  void for_each_pair(const std::function<void(int sender, int receiver)>& visit) const;
  bool is_diagonal(int sender, int receiver) const { return ends_->namesake(sender) == receiver; }
  /// Whether the cell is there and reads as 0. Far quicker than reading its number.
  bool is_zero(int sender, int receiver) const;

  /// Nothing for a gap, or a place that the matrix lacks.
  std::optional<double> number(int sender, int receiver) const;
  /// Likewise, from 0 to kLargestAmount.
  std::optional<double> amount(int sender, int receiver) const;

  /// That of the cell, or else of the matrix.
  std::string place(int sender, int receiver) const;
  void fault(int sender, int receiver, const std::string& cause) const;

 private:
  struct Spot {
    int row;
    Table::Key column;
  };
  /// Where each sender and each receiver stands along one side; −1 for one that is absent.
  struct Side {
    explicit Side(const Ends& ends);
    /// False if the place is there already.
    bool put(Ends::Place place, int index);

    std::vector<int> senders;
    std::vector<int> receivers;
  };

  std::vector<Table::Placed> place_columns(const Table::Placed& model, const MatrixFrame& frame,
                                           const Mapping& mapping, TableReader& reader);
  void read_rows(TableBody& body, const MatrixFrame& frame,
                 const std::vector<Table::Placed>& placed, const Mapping& mapping,
                 TableReader& reader);
  std::string describe_unknown(const std::string& name) const;
  void choose_direction(std::optional<bool> transpose);
  void judge_halves(Reading& reading) const;
  bool has_blank_diagonal() const;

  std::optional<Spot> find(int sender, int receiver, bool is_way_back) const;
  bool is_gap(const std::optional<Spot>& spot) const;
  /// With the way back, if that serves.
  std::optional<Spot> find(int sender, int receiver) const;

  const Ends* ends_;
  std::string name_;
  std::string holds_;
  std::optional<Table> table_;
  std::optional<LaneList> list_;
  Side rows_;
  Side columns_;
  std::vector<int> senders_;  ///< these two that it has
  std::vector<int> receivers_;
  bool is_turned_ = false;
  bool has_margins_ = false;
  bool is_two_way_ = false;
  bool is_diagonal_filled_ = false;
};

}  // namespace atta::io
