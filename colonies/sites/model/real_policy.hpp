// What an (R, s, S) policy really costs, by renewal theory; see renewals.hpp. An order is placed
// every N reviews on average, and is for R·D·N units. Shortages are backordered.
#pragma once

#include "colonies/sites/model/site.hpp"

namespace atta::sites {

struct RealPolicy {
  double cost = 0;          ///< of ordering, and of holding the stock on hand, for a day
  double safety_stock = 0;  ///< the mean net stock just before an order arrives
  double mean_order = 0;
};

/// Of the policy with Q = `order_size` and the reorder point of the model.
RealPolicy real_policy(const Stocking& stocking, const Load& load, double order_size);

/// The Q of least real cost that is at most `room`, and keeps the mean order within `max_order`. It
/// is 0 if there is none.
double best_order_size(const Stocking& stocking, const Load& load, double room);

}  // namespace atta::sites
