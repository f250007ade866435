#pragma once

#include <functional>
#include <string>
#include <vector>

#include "colonies/maths/geometry.hpp"

namespace atta::io {

/// A point that lies far from the others, where a common slip would explain that.
struct StrayPoint {
  int index;
  std::string question;  ///< "at 0, 0, lies far from the others; is its position missing?"
};
std::vector<StrayPoint> stray_points(const Geometry& geometry);

/// Whether points that are given on a plane seem to be on the globe.
bool look_like_degrees(const std::vector<Point>& points);

/// What TSPLIB's rules make of points that may not have been meant so. `describe` gives a point's
/// place and name, and `source` is for what concerns them all.
std::vector<std::string> benchmark_oddities(const Geometry& geometry, const std::string& source,
                                            const std::function<std::string(int)>& describe);

}  // namespace atta::io
