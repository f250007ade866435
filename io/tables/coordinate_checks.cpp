#include "io/tables/coordinate_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace atta::io {
namespace {

using Points = std::vector<Point>;

double quantile_of(std::vector<double> values, double share) {
  const auto place = values.begin() + std::llround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// Where most of the points are, whatever a quarter of them do.
class Crowd {
 public:
  Crowd(const Points& points, bool on_globe) : on_globe_(on_globe) {
    std::vector<double> values(points.size());
    for (int axis = 0; axis < 2; ++axis) {
      std::ranges::transform(points, values.begin(), [&](const Point& own) { return own[axis]; });
      centre_[axis] = quantile_of(values, 0.5);
    }
    std::ranges::transform(points, values.begin(), [&](const Point& own) { return away(own); });
    radius_ = quantile_of(values, 0.7);
  }

  /// Why a point far outside seems to be mistaken; empty for others. Far places do exist, so there
  /// must be a common slip that explains it.
  std::string suspicion(const Point& point) const {
    constexpr double kFar = 5;
    constexpr int kMostLostDigits = 8;
    if (radius_ == 0 || away(point) <= kFar * radius_) return {};
    const auto is_inside = [&](double a, double b) { return away({a, b, 0}) <= 2 * radius_; };
    const auto [a, b, c] = point;
    if (on_globe_ && a == 0 && b == 0) return "; is its position missing?";
    if (on_globe_ && is_inside(b, a)) return "; are its coordinates swapped?";
    if (is_inside(-a, b) || is_inside(a, -b)) return "; is a sign wrong?";
    // Any point shrinks into a crowd that lies around 0.
    const auto is_off_zero = [&](int axis) { return std::abs(centre_[axis]) > kFar * radius_; };
    for (int digits = 2; digits <= kMostLostDigits; ++digits) {
      const double times = std::pow(10.0, digits);
      if ((is_off_zero(0) && is_inside(a / times, b)) ||
          (is_off_zero(1) && is_inside(a, b / times)))
        return "; is a decimal mark missing?";
    }
    return {};
  }

 private:
  double away(const Point& point) const {
    const double across = point[1] - centre_[1];
    return std::hypot(point[0] - centre_[0], on_globe_ ? std::remainder(across, 360) : across);
  }

  bool on_globe_;
  Point centre_{};
  double radius_ = 0;
};

/// Compares each point with the next few along the first axis, so it may count too few.
int count_rounded_together(const Geometry& geometry) {
  constexpr std::size_t kCompared = 20;
  const Points& points = geometry.points();
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int node) { return points[node]; });
  int count = 0;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const auto next =
        std::span(order).subspan(place + 1, std::min(kCompared, order.size() - place - 1));
    count += std::ranges::any_of(next, [&, own = order[place]](int other) {
      return points[other][0] - points[own][0] < 1 && points[other] != points[own] &&
             geometry.distance(own, other) == 0;
    });
  }
  return count;
}

/// TSPLIB's GEO is degrees.minutes.
std::string geo_fault(const Point& point) {
  if (std::abs(point[0]) > 90 || std::abs(point[1]) > 360) return "is not on the globe";
  const auto minutes = [&](int axis) { return std::fmod(std::abs(point[axis]), 1) * 100; };
  if (std::max(minutes(0), minutes(1)) <= 60 + 1e-6) return {};
  return "has over 60 minutes; GEO takes degrees.minutes, and not decimal degrees";
}

}  // namespace

std::vector<StrayPoint> stray_points(const Geometry& geometry) {
  constexpr std::size_t kFewestToJudge = 5;
  const Points& points = geometry.points();
  if (points.size() < kFewestToJudge) return {};
  const Crowd crowd(points, geometry.rule() == DistanceRule::kGreatCircle);
  std::vector<StrayPoint> strays;
  for (int index = 0; index < std::ssize(points); ++index) {
    const std::string suspicion = crowd.suspicion(points[index]);
    if (suspicion.empty()) continue;
    strays.push_back({index, fmt::format("at {:.10g}, {:.10g}, lies far from the others{}",
                                         points[index][0], points[index][1], suspicion)});
  }
  return strays;
}

// One axis lies within the latitudes where most people live, and the numbers have the decimals that
// degrees need. A few points may do so by chance, so they must also lie close together.
bool look_like_degrees(const std::vector<Point>& points) {
  const auto has_decimals = [](const Point& point) {
    return std::abs(std::remainder(point[0] * 10, 1)) > 1e-6 ||
           std::abs(std::remainder(point[1] * 10, 1)) > 1e-6;
  };
  const auto count = static_cast<double>(points.size());
  const auto is_latitude = [&](int axis) {
    const auto [least, most] =
        std::ranges::minmax(points, {}, [&](const Point& own) { return own[axis]; });
    return most[axis] - least[axis] <= count * count &&
           std::ranges::all_of(points, [&](const Point& point) {
             const double own = point[axis] * (points[0][axis] < 0 ? -1 : 1);
             return own >= 15 && own <= 72 && std::abs(point[1 - axis]) <= 180;
           });
  };
  return count >= 3 && (is_latitude(0) || is_latitude(1)) &&
         2 * std::ranges::count_if(points, has_decimals) > std::ssize(points);
}

std::vector<std::string> benchmark_oddities(const Geometry& geometry, const std::string& source,
                                            const std::function<std::string(int)>& describe) {
  const Points& points = geometry.points();
  if (geometry.rule() != DistanceRule::kGeo) {
    if (!geometry.is_rounded() || 10 * count_rounded_together(geometry) < std::ssize(points))
      return {};
    return {source +
            ": distinct points round to no distance, since this format rounds to whole numbers"};
  }
  const auto odd =
      std::ranges::find_if(points, [](const Point& own) { return !geo_fault(own).empty(); });
  if (odd == points.end()) return {};
  return {fmt::format("{}, at {:.10g}, {:.10g}, {}",
                      describe(static_cast<int>(odd - points.begin())), (*odd)[0], (*odd)[1],
                      geo_fault(*odd))};
}

}  // namespace atta::io
