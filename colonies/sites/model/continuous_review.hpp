// The (s, Q) policy of a warehouse under continuous review. Demand flows, so each order is placed
// at the reorder point and is for Q. Shortages are backordered.
#pragma once

#include "colonies/sites/model/real_policy.hpp"

namespace atta::sites {

/// These two are as those of real_policy.hpp, for a load with demand.
RealPolicy continuous_policy(const Stocking& stocking, const Load& load, double order_size);
double best_continuous_size(const Stocking& stocking, const Load& load, double room);

/// At most the cost of any Q up to `largest_size`, and concave in the load.
double least_continuous_cost(const Stocking& stocking, const Load& load, double largest_size);

}  // namespace atta::sites
