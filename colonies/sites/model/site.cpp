#include "colonies/sites/model/site.hpp"

#include <array>
#include <boost/container_hash/hash.hpp>
#include <vector>

#include "colonies/sites/model/real_policy.hpp"

namespace atta::sites {
namespace {

Policy best_real_policy(const Site& site, const Load& load) {
  Policy policy = site.estimate(load);
  const double room = site.capacity - site.stocking.review_period * load.demand -
                      site.stocking.peak_factor * std::sqrt(load.variance);
  policy.order_size = best_order_size(site.stocking, load, room);
  const RealPolicy real = real_policy(site.stocking, load, policy.order_size);
  policy.undershoot = real.mean_order - policy.order_size;
  policy.safety_stock = real.safety_stock;
  policy.safety_cost = site.stocking.holding_cost * std::max(0.0, real.safety_stock);
  policy.cycle_cost = real.cost - policy.safety_cost;
  return policy;
}

}  // namespace

// A search costs whole plans, in which most sites have the load that they had in the last.
Policy Site::policy(const Load& load) const {
  if (stocking.model == StockModel::kPaper) return estimate(load);
  using Key = std::array<double, 10>;
  constexpr std::size_t kRemembered = 4096;
  thread_local std::vector<std::pair<Key, Policy>> known(kRemembered, {{-1}, {}});
  const auto& [order_cost, holding_cost, max_order, review_period, lead_time, service_factor,
               peak_factor, model] = stocking;
  // Sums that are kept up to date by subtraction may end just below zero.
  const Load own{std::max(0.0, load.demand), std::max(0.0, load.variance)};
  const Key key{own.demand, own.variance,  capacity,  order_cost,     holding_cost,
                max_order,  review_period, lead_time, service_factor, peak_factor};
  auto& entry = known[boost::hash_range(key.begin(), key.end()) % kRemembered];
  if (entry.first != key) entry = {key, best_real_policy(*this, own)};
  return entry.second;
}

}  // namespace atta::sites
