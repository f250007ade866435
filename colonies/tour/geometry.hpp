#pragma once

#include <array>
#include <vector>

namespace atta::tour {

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

/// Points and the distances between them.
class Geometry {
 public:
  Geometry(DistanceRule rule, std::vector<Point> points);

  DistanceRule rule() const { return rule_; }
  bool is_rounded() const { return rule_ < DistanceRule::kPlane; }
  /// As given.
  const std::vector<Point>& points() const { return points_; }
  double distance(int a, int b) const;

  /// Where a spatial index should put the point: itself, or its place on the unit sphere.
  const Point& location(int node) const {
    return on_sphere_.empty() ? points_[node] : on_sphere_[node];
  }
  /// No two points are closer than this if their locations differ by at least `gaps`.
  double least_distance(const Point& gaps) const;
  /// No two points are farther apart than this.
  double greatest_distance() const;

 private:
  double distance_over(const Point& gaps) const;

  DistanceRule rule_;
  std::vector<Point> points_;
  std::vector<Point> on_sphere_;
};

}  // namespace atta::tour
