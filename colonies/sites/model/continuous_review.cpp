#include "colonies/sites/model/continuous_review.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "colonies/sites/model/renewals.hpp"

namespace atta::sites {
namespace {

double safety_stock_of(const Stocking& stocking, const Load& load) {
  return stocking.service_factor * std::sqrt(load.variance);
}

/// The position is uniform from s to s + Q, and what is owed is the lead time's demand beyond it.
double mean_backlog(const Stocking& stocking, const Load& load, double size) {
  constexpr double kDeviations = 6;
  if (stocking.lead_time * load.variance == 0) return 0;
  const GammaDemand lead{stocking.lead_time * load.demand, load.variance / load.demand};
  const double reorder_point = lead.mean + safety_stock_of(stocking, load);
  const double reach =
      std::min(size, kDeviations * (std::sqrt(lead.mean * lead.scale) + lead.scale));
  const double mean = boost::math::quadrature::gauss<double, 7>::integrate(
      [&](double share) { return lead.mean_excess(reorder_point + share * reach); }, 0.0, 1.0);
  return reach < size ? mean * reach / size : mean;
}

/// Q is no less than the demand of the tiny review period, so that every cost is finite.
double cycle_cost(const Stocking& stocking, const Load& load, double size) {
  return stocking.order_cost * load.demand / std::max(size, stocking.review_period * load.demand) +
         stocking.holding_cost * size / 2;
}

double economic_size(const Stocking& stocking, const Load& load, double largest_size) {
  constexpr double kLargestOfAll = 1e18;
  if (stocking.order_cost * load.demand == 0) return 0;
  return std::min({std::sqrt(2 * stocking.order_cost * load.demand / stocking.holding_cost),
                   largest_size, kLargestOfAll});
}

}  // namespace

RealPolicy continuous_policy(const Stocking& stocking, const Load& load, double order_size) {
  const double safety_stock = safety_stock_of(stocking, load);
  return {cycle_cost(stocking, load, order_size) +
              stocking.holding_cost * (safety_stock + mean_backlog(stocking, load, order_size)),
          safety_stock, order_size};
}

// The stock on hand grows with Q at a rate of at most a half, so the best Q is no less than the
// economic one. That is kept unless another saves more than a hair.
double best_continuous_size(const Stocking& stocking, const Load& load, double room) {
  constexpr double kWorthwhile = 1e-5;
  const double most = std::min(room < 0 ? kInfinity : room, stocking.max_order);
  const double economic = economic_size(stocking, load, most);
  const auto cost = [&](double size) { return continuous_policy(stocking, load, size).cost; };
  const double backlog_cost = stocking.holding_cost * mean_backlog(stocking, load, economic);
  if (economic == 0 || economic == most ||
      backlog_cost < std::sqrt(kWorthwhile) * cycle_cost(stocking, load, economic))
    return economic;
  return boost::math::tools::brent_find_minima(cost, economic, std::min(2 * economic, most), 7)
      .first;
}

// The least over Q of what is linear in the demand. With the floor on Q it is still concave.
double least_continuous_cost(const Stocking& stocking, const Load& load, double largest_size) {
  const double safety_cost = stocking.holding_cost * safety_stock_of(stocking, load);
  if (load.demand == 0) return safety_cost;
  return std::min(cycle_cost(stocking, load, economic_size(stocking, load, largest_size)),
                  stocking.order_cost / stocking.review_period) +
         safety_cost;
}

}  // namespace atta::sites
