#include "colonies/maths/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "colonies/core/validation.hpp"

namespace atta {
namespace {

Point unit_vector(double latitude, double longitude) {
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

}  // namespace

Geometry::Geometry(DistanceRule rule, std::vector<Point> points)
    : rule_(rule), points_(std::move(points)) {
  constexpr double kRadiansPerDegree = std::numbers::pi / 180;
  for (const Point& point : points_) {
    const RecordCheck check("points", &point - points_.data());
    if (!std::isfinite(point[0] + point[1] + point[2]))
      check.fail("its coordinates must be finite");
    if (rule_ == DistanceRule::kGreatCircle) check.between("the latitude", point[0], -90, 90);
    if (rule_ == DistanceRule::kGeo) {
      on_sphere_.push_back(unit_vector(geo_radians(point[0]), geo_radians(point[1])));
    } else if (rule_ == DistanceRule::kGreatCircle) {
      on_sphere_.push_back(unit_vector(point[0] * kRadiansPerDegree, point[1] * kRadiansPerDegree));
    }
  }
}

double Geometry::least_distance(const Point& gaps) const {
  // The first axis of a diffractometer turns full circle, so a wide gap there proves nothing.
  return distance_over(rule_, {is_xray(rule_) ? 0 : gaps[0], gaps[1], gaps[2]});
}

double Geometry::greatest_distance() const {
  Point extent{};
  for (int axis = 0; axis < 3; ++axis) {
    double low = location(0)[axis];
    double high = low;
    for (int node = 1; node < static_cast<int>(points_.size()); ++node) {
      low = std::min(low, location(node)[axis]);
      high = std::max(high, location(node)[axis]);
    }
    extent[axis] = high - low;
  }
  return distance_over(rule_, {extent[0], extent[1], extent[2]}) +
         (rule_ == DistanceRule::kGeo ? 2 : 0);
}

}  // namespace atta
