#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "colonies/core/portable.hpp"

namespace atta {

using Point = std::array<double, 3>;

/// How coordinates give a distance. All but the last two are TSPLIB's, and give whole numbers.
enum class DistanceRule {
  kEuclidean,
  kCeiling,
  kManhattan,
  kMaximum,
  kAtt,
  kGeo,  ///< latitude, longitude as degrees.minutes
  kXray1,
  kXray2,
  kPlane,        ///< Euclidean, not rounded
  kGreatCircle,  ///< latitude, longitude in degrees; kilometres on a sphere
};

inline constexpr double kGeoRadius = 6378.388;
inline constexpr double kMeanEarthRadius = 6371.0088;

constexpr bool is_xray(DistanceRule rule) {
  return rule == DistanceRule::kXray1 || rule == DistanceRule::kXray2;
}

/// TSPLIB's own conversion, with its short π. Minutes above 60 simply carry over.
ATTA_PORTABLE inline double geo_radians(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return 3.141592 * (degrees + 5.0 * (degrees_and_minutes - degrees) / 3.0) / 180.0;
}

ATTA_PORTABLE inline double geo_distance(const Point& a, const Point& b) {
  const double q1 = std::cos(geo_radians(a[1]) - geo_radians(b[1]));
  const double q2 = std::cos(geo_radians(a[0]) - geo_radians(b[0]));
  const double q3 = std::cos(geo_radians(a[0]) + geo_radians(b[0]));
  const double cosine = std::clamp(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0);
  return std::floor(kGeoRadius * std::acos(cosine) + 1.0);
}

/// The distance for these gaps along the axes; on a globe, those of the unit sphere's space.
ATTA_PORTABLE inline double distance_over(DistanceRule rule, const Point& gaps) {
  const double squares = gaps[0] * gaps[0] + gaps[1] * gaps[1] + gaps[2] * gaps[2];
  const auto nearest_integer = [](double value) { return std::floor(value + 0.5); };
  const auto largest = [](double a, double b, double c) { return std::max(a, std::max(b, c)); };
  const auto angle = [&] { return 2 * std::asin(std::min(1.0, std::sqrt(squares) / 2)); };
  switch (rule) {
    case DistanceRule::kEuclidean:
      return nearest_integer(std::sqrt(squares));
    case DistanceRule::kCeiling:
      return std::ceil(std::sqrt(squares));
    case DistanceRule::kManhattan:
      return nearest_integer(gaps[0] + gaps[1] + gaps[2]);
    case DistanceRule::kMaximum:
      return nearest_integer(largest(gaps[0], gaps[1], gaps[2]));
    case DistanceRule::kAtt:
      return std::ceil(std::sqrt(squares / 10.0));
    case DistanceRule::kGeo:
      // Just under geo_distance, whose arc cosine is imprecise by up to a metre.
      return std::max(1.0, std::floor(kGeoRadius * angle() + 0.99));
    case DistanceRule::kXray1:
      return nearest_integer(100 * largest(gaps[0], gaps[1], gaps[2]));
    case DistanceRule::kXray2:
      return nearest_integer(100 * largest(gaps[0] / 1.25, gaps[1] / 1.5, gaps[2] / 1.15));
    case DistanceRule::kGreatCircle:
      return kMeanEarthRadius * angle();
    case DistanceRule::kPlane:
      break;
  }
  return std::sqrt(squares);
}

/// For two of Geometry::operands().
ATTA_PORTABLE inline double distance_between(DistanceRule rule, const Point& a, const Point& b) {
  if (rule == DistanceRule::kGeo) return geo_distance(a, b);
  Point gaps{std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])};
  if (is_xray(rule)) gaps[0] = std::min(gaps[0], std::abs(gaps[0] - 360));
  return distance_over(rule, gaps);
}

}  // namespace atta
