#pragma once

#include <optional>
#include <vector>

#include "colonies/maths/geometry.hpp"
#include "io/results/data_table.hpp"
#include "io/tables/table.hpp"

namespace atta::io {

/// x, y, latitude and longitude, all optional.
std::vector<ColumnSpec> coordinate_columns();

/// The places of all the tables' rows, from `x, y` or `latitude, longitude`. `alternative` names
/// another source of distances, for the refusal if there are none.
Geometry read_coordinates(const std::vector<const Table*>& tables, std::string_view alternative);
/// For a map, where they do not change the result. Nothing unless all can be read.
std::optional<Geometry> coordinates_for_map(const std::vector<const Table*>& tables);

/// Adds columns for the points from `first` on, one for each row that the table has.
void add_coordinates(DataTable& table, const Geometry& geometry, std::size_t first);

}  // namespace atta::io
