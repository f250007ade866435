#pragma once

#include <array>
#include <cmath>

#include "colonies/core/portable.hpp"

namespace atta {

using Point = std::array<double, 3>;

/// A Point as a GPU can read it.
struct Axes {
  double x;
  double y;
  double z;
};

/// How far two points are apart along each axis.
ATTA_PORTABLE inline Axes gaps_between(const Point& a, const Point& b) {
  const auto one = portable::bit_cast<Axes>(a);
  const auto two = portable::bit_cast<Axes>(b);
  return {std::abs(one.x - two.x), std::abs(one.y - two.y), std::abs(one.z - two.z)};
}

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

ATTA_PORTABLE constexpr bool is_xray(DistanceRule rule) {
  return rule == DistanceRule::kXray1 || rule == DistanceRule::kXray2;
}

/// TSPLIB's own conversion, with its short π. Minutes above 60 simply carry over.
ATTA_PORTABLE inline double geo_radians(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return 3.141592 * (degrees + 5.0 * (degrees_and_minutes - degrees) / 3.0) / 180.0;
}

ATTA_PORTABLE inline double geo_distance(const Axes& a, const Axes& b) {
  const double q1 = std::cos(geo_radians(a.y) - geo_radians(b.y));
  const double q2 = std::cos(geo_radians(a.x) - geo_radians(b.x));
  const double q3 = std::cos(geo_radians(a.x) + geo_radians(b.x));
  const double cosine = portable::clamp(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0);
  return std::floor(kGeoRadius * std::acos(cosine) + 1.0);
}

/// The distance for these gaps along the axes; on a globe, those of the unit sphere's space.
ATTA_PORTABLE inline double distance_over(DistanceRule rule, const Axes& gaps) {
  const double squares = gaps.x * gaps.x + gaps.y * gaps.y + gaps.z * gaps.z;
  const auto nearest_integer = [](double value) { return std::floor(value + 0.5); };
  const auto largest = [](double a, double b, double c) {
    return portable::max(a, portable::max(b, c));
  };
  const auto angle = [&] { return 2 * std::asin(portable::min(1.0, std::sqrt(squares) / 2)); };
  switch (rule) {
    case DistanceRule::kEuclidean:
      return nearest_integer(std::sqrt(squares));
    case DistanceRule::kCeiling:
      return std::ceil(std::sqrt(squares));
    case DistanceRule::kManhattan:
      return nearest_integer(gaps.x + gaps.y + gaps.z);
    case DistanceRule::kMaximum:
      return nearest_integer(largest(gaps.x, gaps.y, gaps.z));
    case DistanceRule::kAtt:
      return std::ceil(std::sqrt(squares / 10.0));
    case DistanceRule::kGeo:
      // Just under geo_distance, whose arc cosine is imprecise by up to a metre.
      return portable::max(1.0, std::floor(kGeoRadius * angle() + 0.99));
    case DistanceRule::kXray1:
      return nearest_integer(100 * largest(gaps.x, gaps.y, gaps.z));
    case DistanceRule::kXray2:
      return nearest_integer(100 * largest(gaps.x / 1.25, gaps.y / 1.5, gaps.z / 1.15));
    case DistanceRule::kGreatCircle:
      return kMeanEarthRadius * angle();
    case DistanceRule::kPlane:
      break;
  }
  return std::sqrt(squares);
}

/// For two of Geometry::operands().
ATTA_PORTABLE inline double distance_between(DistanceRule rule, const Point& a, const Point& b) {
  if (rule == DistanceRule::kGeo)
    return geo_distance(portable::bit_cast<Axes>(a), portable::bit_cast<Axes>(b));
  Axes gaps = gaps_between(a, b);
  if (is_xray(rule)) gaps.x = portable::min(gaps.x, std::abs(gaps.x - 360));
  return distance_over(rule, gaps);
}

}  // namespace atta
