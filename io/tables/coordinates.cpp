#include "io/tables/coordinates.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace atta::io {

std::vector<ColumnSpec> with_coordinates(std::vector<ColumnSpec> columns) {
  for (const char* name : {"x", "y", "latitude", "longitude"}) {
    columns.push_back({name, ColumnSpec::kNumber, ColumnSpec::kOptional});
  }
  return columns;
}

std::optional<tour::Geometry> read_coordinates(const Table& table) {
  const bool planar = table.has("x") || table.has("y");
  const bool global = table.has("latitude") || table.has("longitude");
  if (planar && global) {
    table.fail_whole("there are both x, y and latitude, longitude; keep one pair");
  }
  if (!planar && !global) return std::nullopt;
  const auto read = [&](int row, const char* column, double limit) {
    const double value = table.number(row, column);
    if (std::abs(value) > limit) {
      table.fail(row, column, fmt::format("{} is outside ±{:g}", value, limit));
    }
    return value;
  };
  constexpr double kFarthest = 1e15;
  std::vector<tour::Point> points;
  points.reserve(table.rows());
  for (int row = 0; row < table.rows(); ++row) {
    points.push_back(planar
                         ? tour::Point{read(row, "x", kFarthest), read(row, "y", kFarthest), 0}
                         : tour::Point{read(row, "latitude", 90), read(row, "longitude", 360), 0});
  }
  return tour::Geometry(planar ? tour::DistanceRule::kPlane : tour::DistanceRule::kGreatCircle,
                        std::move(points));
}

}  // namespace atta::io
