#include "io/tables/coordinates.hpp"

#include <fmt/core.h>

#include <cmath>
#include <span>
#include <utility>

namespace atta::io {

std::vector<ColumnSpec> with_coordinates(std::vector<ColumnSpec> columns) {
  for (const char* name : {"x", "y", "latitude", "longitude"}) {
    columns.push_back({name, ColumnSpec::kNumber, ColumnSpec::kOptional});
  }
  return columns;
}

std::optional<Geometry> read_coordinates(const std::vector<const Table*>& tables,
                                         std::string_view alternative) {
  const bool planar = tables.front()->has("x") || tables.front()->has("y");
  const std::array columns{planar ? "x" : "latitude", planar ? "y" : "longitude"};
  const std::array limits{planar ? 1e15 : 90, planar ? 1e15 : 360};
  std::vector<Point> points;
  for (const Table* table : tables) {
    const bool global = table->has("latitude") || table->has("longitude");
    if (!alternative.empty() && planar && global) {
      table->fail_whole("there are both x, y and latitude, longitude; keep one pair in all tables");
    }
    if (!alternative.empty() && !global && !table->has("x") && !table->has("y")) {
      table->fail_whole(fmt::format("distances need the columns x, y or latitude, longitude, or {}",
                                    alternative));
    }
    for (int row = 0; row < table->rows(); ++row) {
      Point& point = points.emplace_back();
      for (int axis = 0; axis < 2; ++axis) {
        if (alternative.empty() && table->cell(row, columns[axis]).empty()) return std::nullopt;
        point[axis] = table->number(row, columns[axis]);
        if (std::abs(point[axis]) <= limits[axis]) continue;
        table->fail(row, columns[axis],
                    fmt::format("{} is outside ±{:g}", point[axis], limits[axis]));
      }
    }
  }
  return Geometry(planar ? DistanceRule::kPlane : DistanceRule::kGreatCircle, std::move(points));
}

void add_coordinates(DataTable& table, const Geometry& geometry, std::size_t first) {
  const bool global =
      geometry.rule() == DistanceRule::kGreatCircle || geometry.rule() == DistanceRule::kGeo;
  const std::array headings{global ? "latitude" : "x", global ? "longitude" : "y", "z"};
  const auto points = std::span(geometry.points()).subspan(first, table.rows());
  for (int axis = 0; axis < geometry.axes(); ++axis) {
    table.add(headings[axis], points, [&](const Point& point) { return point[axis]; });
  }
}

}  // namespace atta::io
