#include "colonies/sites/model/renewals.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace atta::sites {

double GammaDemand::mean_excess(double limit) const {
  return std::max(0.0, mean - mean_up_to(limit) - limit * (1 - chance_up_to(limit)));
}

double GammaDemand::share_up_to(double limit, int added_shape) const {
  constexpr double kLargestExactShape = 150;  // beyond 170, Γ overflows
  if (mean == 0 || scale <= 1e-24 * mean) return mean <= limit ? 1 : 0;
  const double shape = std::max(mean / scale, 1e-100) + added_shape;
  const double x = std::max(limit, 0.0) / scale;
  if (shape <= kLargestExactShape) {
    using Fast = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return boost::math::gamma_p(shape, std::min(x, 1e9), Fast());
  }
  // Wilson and Hilferty's approximation: the cube root is normal.
  const double z = (std::cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * std::sqrt(shape);
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

Renewals Renewals::up_to(double size, double variance) {
  constexpr double kDeviations = 7;
  if (size <= 0) return {};
  // The renewal theorem's limit, once the steps have blurred and the start is forgotten.
  if ((variance * size > 1 || size > 1e12) && size > 12 * variance) {
    const double second = 1 + variance;
    const double third = second * (1 + 2 * variance);
    const double reviews = size + second / 2;
    return {reviews, size * size / 2 - second * second / 4 + third / 6};
  }
  const double certain =
      std::max(0.0, std::floor(size - kDeviations * std::sqrt(variance * size) - 1e-6));
  Renewals sums{1 + certain, certain * (certain + 1) / 2};
  // Where demand comes in rare lumps, the terms change so slowly that one stands for many.
  const double stride =
      std::max(1.0, std::floor(variance / (8 + 8 * std::max(0.0, std::log(variance / size)))));
  for (int term = 0;; ++term) {
    const GammaDemand demand{certain + (stride + 1) / 2 + term * stride, variance};
    const double chance = demand.chance_up_to(size);
    if (!(chance > 1e-9)) return sums;
    sums = {sums.reviews + stride * chance, sums.demand + stride * demand.mean_up_to(size)};
  }
}

}  // namespace atta::sites
