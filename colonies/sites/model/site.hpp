#pragma once

// What a site costs and holds, for the demand that it serves.

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "colonies/core/portable.hpp"
#include "colonies/core/site_rules.hpp"
#include "colonies/core/solution.hpp"

namespace atta::sites {

/// A customer's demand, or the sum over those of a site.
struct Load {
  double demand = 0;
  double variance = 0;

  constexpr Load operator+(const Load& other) const {
    return {demand + other.demand, variance + other.variance};
  }
  constexpr Load operator-(const Load& other) const {
    return {demand - other.demand, variance - other.variance};
  }
  constexpr double dot(const Load& rates) const {
    return demand * rates.demand + variance * rates.variance;
  }
};

using atta::Status;
using atta::with_tolerance;

/// The inputs of an (R, s, S) policy (Cabrera et al. 2013).
struct Stocking {
  double order_cost = 0;
  double holding_cost = 0;
  double max_order = kInfinity;
  double review_period = 0;
  double lead_time = 0;
  double service_factor = 0;  ///< z_service · √(R + LT)
  double peak_factor = 0;     ///< that plus z_capacity · √LT
};

/// The best policy for a load. If the load does not fit, that with the least order size.
template <class Real>
struct BasicPolicy {
  Real undershoot = 0;
  Real order_size = 0;
  Real safety_stock = 0;
  Real cycle_cost = 0;
  Real safety_cost = 0;
  Real capacity_excess = 0;  ///< positive if constraint 14 is broken
  Real order_excess = 0;     ///< positive if constraint 15 is broken

  /// `stocking` has the fields of Stocking, in this precision.
  template <class Inputs>
  ATTA_PORTABLE static BasicPolicy of(const Inputs& stocking, Real capacity, Real given_demand,
                                      Real given_variance) {
    constexpr auto kTolerance = static_cast<Real>(with_tolerance(1));
    // Sums that are kept up to date by subtraction may end just beside zero.
    const Real demand = given_demand > static_cast<Real>(1e-9) ? given_demand : 0;
    const Real variance = given_variance > static_cast<Real>(1e-12) ? given_variance : 0;
    const Real deviation = std::sqrt(variance);
    const Real per_review = demand * stocking.review_period;
    const Real peak = per_review + stocking.peak_factor * deviation;
    BasicPolicy result;
    result.undershoot = demand > 0 ? variance / (2 * demand) + per_review / 2 : 0;
    result.capacity_excess = peak - capacity * kTolerance;
    result.order_excess = result.undershoot - stocking.max_order * kTolerance;
    const Real limit = portable::min(capacity - peak, stocking.max_order - result.undershoot);
    const Real ordering = stocking.order_cost * demand;
    const Real economic = ordering == 0 ? 0
                          : stocking.holding_cost > 0
                              ? std::sqrt(2 * ordering / stocking.holding_cost)
                              : limit + result.undershoot;
    result.order_size = portable::max<Real>(0, portable::min(economic - result.undershoot, limit));
    const Real batch = result.order_size + result.undershoot;
    result.cycle_cost = batch > 0 ? ordering / batch + stocking.holding_cost * batch / 2 : 0;
    result.safety_stock = per_review + stocking.service_factor * deviation - result.undershoot;
    result.safety_cost = stocking.holding_cost * result.safety_stock;
    return result;
  }
};
using Policy = BasicPolicy<double>;

struct Site {
  double fixed_cost = 0;
  double capacity = kInfinity;
  Status status = Status::kFree;
  Stocking stocking;

  Policy policy(const Load& load) const {
    return Policy::of(stocking, capacity, load.demand, load.variance);
  }
};

/// A site as the search sees it.
struct RuledSite : Site {
  double min_load = 0;
};

/// What a load costs an open site beyond its fixed cost, and by how much it is too large or small.
struct LoadCost {
  double cost = 0;
  double excess = 0;
};

/// `stocked` is true for inventory-location.
inline LoadCost load_cost(const RuledSite& site, const Load& load, bool stocked) {
  const double shortfall =
      site.min_load > 0 ? std::max(0.0, site.min_load - with_tolerance(load.demand)) : 0;
  if (!stocked) return {0, shortfall + std::max(0.0, load.demand - with_tolerance(site.capacity))};
  const Policy policy = site.policy(load);
  return {policy.cycle_cost + policy.safety_cost,
          shortfall + std::max(0.0, policy.capacity_excess) + std::max(0.0, policy.order_excess)};
}

}  // namespace atta::sites
