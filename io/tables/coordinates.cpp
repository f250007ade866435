#include "io/tables/coordinates.hpp"

#include <fmt/format.h>

#include <cmath>
#include <span>
#include <utility>
#include "colonies/core/error.hpp"
#include "io/tables/coordinate_checks.hpp"

namespace atta::io {

namespace {

std::optional<Geometry> read_places(const std::vector<const Table*>& tables,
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
                    fmt::format("{} is outside ±{:g}{}", point[axis], limits[axis],
                                !planar && axis == 0 && std::abs(point[axis]) <= 180
                                    ? "; are latitude and longitude swapped?"
                                    : ""));
      }
    }
  }
  return Geometry(planar ? DistanceRule::kPlane : DistanceRule::kGreatCircle, std::move(points));
}

}  // namespace

std::vector<ColumnSpec> coordinate_columns() {
  constexpr auto kNumber = ColumnSpec::kNumber;
  std::vector columns{
      ColumnSpec{"x", kNumber, "on a plane", {"x coord", "x coordinate", "easting"}}
          .optional()
          .unless("latitude"),
      ColumnSpec{"y", kNumber, "on a plane", {"y coord", "y coordinate", "northing"}}
          .optional()
          .unless("latitude"),
      ColumnSpec{"latitude", kNumber, "degrees north", {"lat"}}.optional().unless("x"),
      ColumnSpec{"longitude", kNumber, "degrees east", {"lon", "long", "lng"}}.optional().unless(
          "x")};
  for (ColumnSpec& column : columns) column.is_coordinate = true;
  return columns;
}

std::optional<Geometry> read_coordinates(const std::vector<const Table*>& tables,
                                         std::string_view alternative, Warnings& warnings) {
  std::optional<Geometry> geometry;
  try {
    geometry = read_places(tables, alternative);
  } catch (const InputError& error) {
    if (!alternative.empty()) throw;
    warnings.push_back(error.what() + std::string(" (the coordinates are left out)"));
  }
  const auto describe = [&](int row) {
    auto table = tables.begin();
    while (row >= (*table)->rows()) row -= (*table++)->rows();
    return fmt::format("{}: {}", (*table)->place(row), quote((*table)->cell(row, "name")));
  };
  if (geometry) check_coordinates(*geometry, tables.front()->origin().path, describe, warnings);
  return geometry;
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
