#pragma once

#include <algorithm>
#include <vector>

#include "colonies/maths/distance.hpp"

namespace atta {

/// Points and the distances between them.
class Geometry {
 public:
  /// Throws InputError for a coordinate that is not finite, or a latitude beyond a pole.
  Geometry(DistanceRule rule, std::vector<Point> points);

  DistanceRule rule() const { return rule_; }
  bool is_rounded() const { return rule_ < DistanceRule::kPlane; }
  int axes() const {
    return std::any_of(points_.begin(), points_.end(),
                       [](const Point& point) { return point[2] != 0; })
               ? 3
               : 2;
  }
  /// As given.
  const std::vector<Point>& points() const { return points_; }
  /// As `distance_between` takes them.
  const std::vector<Point>& operands() const {
    return rule_ == DistanceRule::kGreatCircle ? on_sphere_ : points_;
  }
  double distance(int a, int b) const {
    return distance_between(rule_, operands()[a], operands()[b]);
  }

  /// Where a spatial index should put the point: itself, or its place on the unit sphere.
  const Point& location(int node) const {
    return on_sphere_.empty() ? points_[node] : on_sphere_[node];
  }
  /// No two points are closer than this if their locations differ by at least `gaps`.
  double least_distance(const Point& gaps) const;
  /// No two points are farther apart than this.
  double greatest_distance() const;

 private:
  DistanceRule rule_;
  std::vector<Point> points_;
  std::vector<Point> on_sphere_;
};

}  // namespace atta
