#include "io/tables/coordinates.hpp"

#include <fmt/format.h>

#include <cmath>
#include <span>
#include <utility>
#include "colonies/core/error.hpp"
#include "io/tables/coordinate_checks.hpp"

namespace atta::io {

namespace {

using Tables = std::vector<const Table*>;

bool has_plane_columns(const Table& table) { return table.has("x") || table.has("y"); }

/// Nothing if a cell is blank and that is allowed.
std::optional<Geometry> read_points(const Tables& tables, bool allows_blanks) {
  const bool has_x = has_plane_columns(*tables.front());
  const bool planar = has_x && tables.front()->reading().plane != false;
  const std::array columns{planar  ? "x"
                           : has_x ? "y"
                                   : "latitude",
                           planar  ? "y"
                           : has_x ? "x"
                                   : "longitude"};
  const std::array limits{planar ? 1e15 : 90, planar ? 1e15 : 360};
  std::vector<Point> points;
  for (const Table* table : tables) {
    for (int row = 0; row < table->rows(); ++row) {
      Point& point = points.emplace_back();
      for (int axis = 0; axis < 2; ++axis) {
        if (allows_blanks && table->cell(row, columns[axis]).empty()) return std::nullopt;
        if (!table->has(columns[axis]))
          table->fail_whole(fmt::format("there is no column '{}'", columns[axis]));
        point[axis] = table->number(row, columns[axis]);
        if (std::abs(point[axis]) <= limits[axis]) continue;
        table->fault(row, columns[axis],
                     fmt::format("{} is outside ±{:g}{}", point[axis], limits[axis],
                                 !planar && axis == 0 && std::abs(point[axis]) <= 180
                                     ? "; are latitude and longitude swapped?"
                                     : ""));
        point[axis] = 0;
      }
    }
  }
  return Geometry(planar ? DistanceRule::kPlane : DistanceRule::kGreatCircle, std::move(points));
}

void doubt_coordinates(const Tables& tables, const Geometry& geometry) {
  Reading& reading = tables.front()->reading();
  if (geometry.rule() == DistanceRule::kPlane && !reading.plane &&
      look_like_degrees(geometry.points())) {
    reading.faults.doubt(fmt::format(
        "{}: x and y look like degrees. Add {} if x is the longitude and y the latitude, or {} if "
        "they lie on a plane",
        tables.front()->origin().path, key_advice("plane", "false"), key_advice("plane", "true")));
  }
  for (const StrayPoint& stray : stray_points(geometry)) {
    int row = stray.index;
    auto table = tables.begin();
    while (row >= (*table)->rows()) row -= (*table++)->rows();
    const std::string_view name = (*table)->cell(row, "name");
    if (reading.as_written.contains(name)) continue;
    reading.faults.doubt("places that lie far from the others", [&] {
      return fmt::format("{}: {}, {} Correct it; {}", (*table)->place(row), quote(name),
                         stray.question, as_written_advice(name));
    });
  }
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
  for (ColumnSpec& column : columns) {
    column.is_coordinate = true;
    column.measure.of = column.rival == "x" ? Dimension::kAngle : Dimension::kPosition;
  }
  return columns;
}

Geometry read_coordinates(const std::vector<const Table*>& tables, std::string_view alternative) {
  for (const Table* table : tables) {
    const bool global = table->has("latitude") || table->has("longitude");
    if (has_plane_columns(*tables.front()) && global)
      table->fail_whole("there are both x, y and latitude, longitude; keep one pair in all tables");
    if (!global && !has_plane_columns(*table))
      table->fail_whole(fmt::format("distances need the columns x, y or latitude, longitude, or {}",
                                    alternative));
  }
  Geometry geometry = *read_points(tables, false);
  if (!tables.front()->reading().faults.has_errors()) doubt_coordinates(tables, geometry);
  return geometry;
}

std::optional<Geometry> coordinates_for_map(const std::vector<const Table*>& tables) {
  Reading& reading = tables.front()->reading();
  const bool threw = std::exchange(reading.faults.throws_at_once, true);
  std::optional<Geometry> geometry;
  try {
    geometry = read_points(tables, true);
  } catch (const InputError& error) {
    reading.note(error.what() + std::string(" (the coordinates are left out)"));
  }
  reading.faults.throws_at_once = threw;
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
