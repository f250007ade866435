#pragma once

#include <optional>
#include <vector>

#include "colonies/tour/geometry.hpp"
#include "io/tables/table.hpp"

namespace atta::io {

/// `columns` with x, y, latitude and longitude added as optional ones.
std::vector<ColumnSpec> with_coordinates(std::vector<ColumnSpec> columns);

/// The rows' places, from `x, y` or `latitude, longitude`; nothing if the table has neither.
std::optional<tour::Geometry> read_coordinates(const Table& table);

}  // namespace atta::io
