// The lanes of a network: a list, or matrices in its place.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/lanes/matrix_input.hpp"

namespace atta::io {

inline constexpr const char* kRateNeedsDistance =
    "the lane needs a distance, for the rate that is stated";

struct LaneSource {
  /// Takes the table `lanes`, and `distances` if that has none. Or else it takes those of these
  /// matrices that the input has. The ends must outlive this.
  LaneSource(TableInput& input, const std::vector<std::string>& matrix_names, const Ends& ends);

  bool exists() const { return list != nullptr || !matrices.empty(); }
  /// The one that holds a column of the lanes; null if there is none.
  const Matrix* matrix(const std::string& column) const {
    return matrices.contains(column) ? &matrices.at(column) : nullptr;
  }
  /// Refuses a second one that holds the same.
  void add(Matrix matrix);

  const Table* list = nullptr;
  std::map<std::string, Matrix> matrices;
};

/// The columns that name a lane's ends, under these names or the usual others.
ColumnSpec sender_column(std::string name, std::string meaning);
ColumnSpec receiver_column(std::string name, std::string meaning);
/// What follows are optional, and a gap in them is no lane.
ColumnSpec distance_column(std::string meaning);
ColumnSpec unit_cost_column(std::string meaning);

ColumnSpec demand_column(std::string meaning);

/// Adds to each table the headings for what a network of one product and period cannot state.
std::vector<TableSpec> of_one_product(std::vector<TableSpec> tables);
ParameterSpec two_way_parameter();

/// Says that so many rows have no cost and so are no `thing`, if any have none.
void note_gaps(const Table& table, int gaps, const char* thing);

/// `is_used` says for each row whether a lane touches it. A misspelt customer could pass for one
/// that is left unserved.
void check_places_without_lanes(const Table& table, const NameIndex& names,
                                const std::vector<bool>& is_used, bool are_sites);

}  // namespace atta::io
