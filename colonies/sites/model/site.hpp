#pragma once

// What a site costs and holds, for the demand that it serves.

#include <algorithm>

#include "colonies/sites/model/policy.hpp"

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
  friend constexpr Load operator*(double factor, const Load& load) {
    return {factor * load.demand, factor * load.variance};
  }
  constexpr double dot(const Load& rates) const {
    return demand * rates.demand + variance * rates.variance;
  }
};

using atta::Status;
using atta::with_tolerance;

struct Site {
  double fixed_cost = 0;
  double capacity = kInfinity;
  Status status = Status::kFree;
  Stocking stocking;

  /// A measure of the space that a load takes, to scale penalties by.
  double bulk(const Load& load) const {
    return stocking.review_period * load.demand +
           (reviews_continuously(stocking)
                ? stocking.peak_factor * std::sqrt(std::abs(load.variance))
                : 0);
  }

  /// Exact, and for the real model slow unless the thread has lately met this load.
  Policy policy(const Load& load) const;
  Policy estimate(const Load& load) const {
    return Policy::estimate(stocking, capacity, load.demand, load.variance);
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
template <bool kExact = true>
LoadCost load_cost(const RuledSite& site, const Load& load, bool stocked) {
  const double shortfall =
      site.min_load > 0 ? std::max(0.0, site.min_load - with_tolerance(load.demand)) : 0;
  if (!stocked) return {0, shortfall + std::max(0.0, load.demand - with_tolerance(site.capacity))};
  const Policy policy = kExact ? site.policy(load) : site.estimate(load);
  return {policy.cycle_cost + policy.safety_cost,
          shortfall + std::max(0.0, policy.capacity_excess) + std::max(0.0, policy.order_excess)};
}

/// For the inner loops of searches, whose plans are costed anew. The excess is exact.
inline LoadCost estimated_load_cost(const RuledSite& site, const Load& load, bool stocked) {
  return load_cost<false>(site, load, stocked);
}

}  // namespace atta::sites
