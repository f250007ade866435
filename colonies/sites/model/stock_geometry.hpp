// A stocked site's capacity and cost over the plane of demand and variance, for its envelopes.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "colonies/sites/model/envelope.hpp"

namespace atta::sites {

/// The loads with `low` ≤ variance / demand ≤ `high`.
struct Cone {
  double low = 0;
  double high = 0;

  double middle() const { return (low + high) / 2; }
};

inline Load on_ray(double demand, double ratio) { return {demand, demand * ratio}; }

/// The root of R·D + k·√(ratio·D) = capacity.
inline double demand_that_fills(const Site& site, double ratio) {
  const double capacity = with_tolerance(site.capacity);
  if (capacity == 0) return 0;
  const double slope = site.stocking.peak_factor * std::sqrt(ratio);
  const double root =
      2 * capacity /
      (slope + std::sqrt(slope * slope + 4 * site.stocking.review_period * capacity));
  return with_tolerance(root * root);
}

/// No larger ratio keeps the largest order. In the paper's model the undershoot,
/// (variance / demand + R · demand) / 2, may not exceed that, and in the real one R · demand.
inline double ratio_limit(const Site& site, double demand = 0) {
  const double most = with_tolerance(site.stocking.max_order);
  const double per_review = site.stocking.review_period * demand;
  if (site.stocking.model == StockModel::kPaper) return 2 * most - per_review;
  return per_review <= most ? kInfinity : -1;
}

inline double demand_limit(const Site& site, double total) {
  const double orders = site.stocking.model == StockModel::kPaper ? 2 : 1;
  return std::min(with_tolerance(total),
                  orders * with_tolerance(site.stocking.max_order) / site.stocking.review_period);
}

/// The loads that fill the site lie on a convex curve, so all of a cone that fit are below its
/// chord. Weights for which that chord is at 1; those of the demand alone in a very narrow cone.
inline Load capacity_weights(const Site& site, Cone cone) {
  const Load near = on_ray(demand_that_fills(site, cone.low), cone.low);
  const Load far = on_ray(demand_that_fills(site, cone.high), cone.high);
  const double spread = far.variance - near.variance;
  const Load weights{
      1, spread > 1e-6 * far.variance ? std::max(0.0, near.demand - far.demand) / spread : 0};
  const double capacity = with_tolerance(std::max(near.dot(weights), far.dot(weights)));
  return capacity > 0 ? (1 / capacity) * weights : Load();
}

/// Of the limits on stock and on orders, gives a facet the one that its weights are not for.
inline void add_side_limit(const Site& site, Cone cone, Facet& facet) {
  if (site.stocking.model == StockModel::kPaper) return;  // there the orders seldom limit anything
  const double most = demand_limit(site, kInfinity);
  if (most == 0) return;
  facet.side_weights = facet.capacity * (facet.weights.variance > 0 ? Load{1 / most, 0}
                                                                    : capacity_weights(site, cone));
}

/// A lower bound on a site's cost by the paper within a cone, concave in the load and tight at one
/// load.
///
/// The batch Q + US has two upper limits and a lower one. The one that binds at that load goes into
/// the cost with its Lagrange multiplier, and the best unlimited batch then has a closed form. A
/// `firmness` below 1 scales an upper limit's multiplier, which loosens the bound at that load and
/// tightens it for smaller ones.
class ConcaveCost {
 public:
  ConcaveCost(const Site& site, Cone cone, const Load& tight_at, double firmness) {
    const Stocking& stocking = site.stocking;
    const Policy policy = site.policy(tight_at);
    const double batch = policy.order_size + policy.undershoot;
    const double holding = stocking.holding_cost;
    const double pressure =
        (batch > 0 ? stocking.order_cost * tight_at.demand / (batch * batch) : 0) - holding / 2;
    const double on_limits = firmness * std::max(0.0, pressure);
    const double on_capacity = policy.capacity_excess >= policy.order_excess ? on_limits : 0;
    const double on_floor = std::max(0.0, -pressure);
    constant_ = site.fixed_cost - on_capacity * site.capacity -
                (on_limits - on_capacity) * stocking.max_order -
                (holding + on_capacity) * cone.high / 2 + on_floor * cone.low / 2;
    per_ratio_ = (on_floor - holding - on_capacity) / 2;
    surplus_at_zero_ = (holding + on_capacity) * cone.high / 2 - on_floor * cone.low / 2;
    per_demand_ = (holding + on_capacity + on_floor) * stocking.review_period / 2;
    per_root_demand_ = 2 * std::sqrt(stocking.order_cost * (holding / 2 + on_limits - on_floor));
    per_deviation_ = holding * stocking.service_factor + on_capacity * stocking.peak_factor;
  }

  double operator()(const Load& load) const {
    return constant_ + per_demand_ * load.demand + per_root_demand_ * std::sqrt(load.demand) +
           per_deviation_ * std::sqrt(load.variance);
  }

  /// The slopes between two loads.
  Load secant(const Load& from, const Load& to) const {
    const auto slope_of_root = [](double a, double b) {
      return a + b > 0 ? 1 / (std::sqrt(a) + std::sqrt(b)) : 0;
    };
    return {per_demand_ + per_root_demand_ * slope_of_root(from.demand, to.demand),
            per_deviation_ * slope_of_root(from.variance, to.variance)};
  }

  /// The bound takes the undershoot at the cone's worst ratio. At a known one it is higher by this.
  /// The sum is still concave along each ray, and along each line on which demand does not rise
  /// with variance. So a plane that is below it at the corners of a band is below it in the whole
  /// band.
  double surplus(double ratio) const { return surplus_at_zero_ + per_ratio_ * ratio; }
  Load slopes_of_surplus(double demand, double ratio) const {
    return {-per_ratio_ * ratio / demand, per_ratio_ / demand};
  }

 private:
  double constant_;
  double surplus_at_zero_;
  double per_ratio_;  ///< not positive
  double per_demand_;
  double per_root_demand_;
  double per_deviation_;
};

/// Which ratios of variance to demand the customers can make up.
class Mixtures {
 public:
  explicit Mixtures(std::span<const Load> customers) {
    for (const Load& load : customers) {
      if (load.demand > 0) {
        rising_.push_back(load);
      } else {
        variance_without_demand_ += load.variance;
      }
    }
    std::sort(rising_.begin(), rising_.end(), [](const Load& a, const Load& b) {
      return a.variance / a.demand < b.variance / b.demand;
    });
  }

  /// Holds every load with at least this demand, and more than none.
  Cone cone(double least) const {
    least = std::max(least, 1e-9 * rising_.front().demand);
    const auto variance_of_first = [&](auto customer, auto end) {
      double variance = 0;
      for (double left = least; left > 0 && customer != end; left -= customer++->demand) {
        variance += customer->variance * std::min(1.0, left / customer->demand);
      }
      return variance;
    };
    const double high =
        (variance_of_first(rising_.rbegin(), rising_.rend()) + variance_without_demand_) / least;
    return {std::min(high, variance_of_first(rising_.begin(), rising_.end()) / least), high};
  }

 private:
  std::vector<Load> rising_;
  double variance_without_demand_ = 0;
};

}  // namespace atta::sites
