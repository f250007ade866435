#include "colonies/tour/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace atta::tour {
namespace {

constexpr double kGeoRadius = 6378.388;
constexpr double kMeanEarthRadius = 6371.0088;

/// TSPLIB's own conversion, with its short π. Minutes above 60 simply carry over.
double geo_radians(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return 3.141592 * (degrees + 5.0 * (degrees_and_minutes - degrees) / 3.0) / 180.0;
}

double geo_distance(const Point& a, const Point& b) {
  const double q1 = std::cos(geo_radians(a[1]) - geo_radians(b[1]));
  const double q2 = std::cos(geo_radians(a[0]) - geo_radians(b[0]));
  const double q3 = std::cos(geo_radians(a[0]) + geo_radians(b[0]));
  const double cosine = std::clamp(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0);
  return std::floor(kGeoRadius * std::acos(cosine) + 1.0);
}

Point unit_vector(double latitude, double longitude) {
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

double squared(const Point& gaps) {
  return gaps[0] * gaps[0] + gaps[1] * gaps[1] + gaps[2] * gaps[2];
}

double angle_of_chord(const Point& gaps) {
  return 2 * std::asin(std::min(1.0, std::sqrt(squared(gaps)) / 2));
}

double nearest_integer(double value) { return std::floor(value + 0.5); }

bool is_xray(DistanceRule rule) {
  return rule == DistanceRule::kXray1 || rule == DistanceRule::kXray2;
}

}  // namespace

Geometry::Geometry(DistanceRule rule, std::vector<Point> points)
    : rule_(rule), points_(std::move(points)) {
  constexpr double kRadiansPerDegree = std::numbers::pi / 180;
  for (const Point& point : points_) {
    if (rule_ == DistanceRule::kGeo) {
      on_sphere_.push_back(unit_vector(geo_radians(point[0]), geo_radians(point[1])));
    } else if (rule_ == DistanceRule::kGreatCircle) {
      on_sphere_.push_back(unit_vector(point[0] * kRadiansPerDegree, point[1] * kRadiansPerDegree));
    }
  }
}

double Geometry::distance(int a, int b) const {
  if (rule_ == DistanceRule::kGeo) return geo_distance(points_[a], points_[b]);
  const Point& p = location(a);
  const Point& q = location(b);
  Point gaps{std::abs(p[0] - q[0]), std::abs(p[1] - q[1]), std::abs(p[2] - q[2])};
  if (is_xray(rule_)) gaps[0] = std::min(gaps[0], std::abs(gaps[0] - 360));
  return distance_over(gaps);
}

double Geometry::least_distance(const Point& gaps) const {
  // The first axis of a diffractometer turns full circle, so a wide gap there proves nothing.
  return distance_over(is_xray(rule_) ? Point{0, gaps[1], gaps[2]} : gaps);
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
  return distance_over(extent) + (rule_ == DistanceRule::kGeo ? 2 : 0);
}

double Geometry::distance_over(const Point& gaps) const {
  switch (rule_) {
    case DistanceRule::kEuclidean:
      return nearest_integer(std::sqrt(squared(gaps)));
    case DistanceRule::kCeiling:
      return std::ceil(std::sqrt(squared(gaps)));
    case DistanceRule::kManhattan:
      return nearest_integer(gaps[0] + gaps[1] + gaps[2]);
    case DistanceRule::kMaximum:
      return nearest_integer(std::max({gaps[0], gaps[1], gaps[2]}));
    case DistanceRule::kAtt:
      return std::ceil(std::sqrt(squared(gaps) / 10.0));
    case DistanceRule::kGeo:
      // Just under geo_distance, whose arc cosine is imprecise by up to a metre.
      return std::max(1.0, std::floor(kGeoRadius * angle_of_chord(gaps) + 0.99));
    case DistanceRule::kXray1:
      return nearest_integer(100 * std::max({gaps[0], gaps[1], gaps[2]}));
    case DistanceRule::kXray2:
      return nearest_integer(100 * std::max({gaps[0] / 1.25, gaps[1] / 1.5, gaps[2] / 1.15}));
    case DistanceRule::kGreatCircle:
      return kMeanEarthRadius * angle_of_chord(gaps);
    case DistanceRule::kPlane:
      break;
  }
  return std::sqrt(squared(gaps));
}

}  // namespace atta::tour
