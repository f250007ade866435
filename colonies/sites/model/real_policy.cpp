#include "colonies/sites/model/real_policy.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <vector>

#include "colonies/sites/model/continuous_review.hpp"
#include "colonies/sites/model/renewals.hpp"

namespace atta::sites {
namespace {

/// A load at a warehouse, in units of a review's mean demand.
struct Cycle {
  Cycle(const Stocking& stocking, const Load& load)
      : unit(load.demand * stocking.review_period),
        variance(load.variance * stocking.review_period / (unit * unit)),
        lead_time(stocking.lead_time / stocking.review_period),
        safety(stocking.service_factor * std::sqrt(load.variance) / unit),
        ordering(stocking.order_cost / stocking.review_period),
        holding(stocking.holding_cost * unit) {}

  /// The mean backlog while a position so far above the reorder point is in effect, by Simpson's
  /// rule.
  double backlog(double above) const {
    constexpr int kSteps = 8;
    double sum = 0;
    for (int step = 0; step <= kSteps; ++step) {
      const int weight = step == 0 || step == kSteps ? 1 : 2 + 2 * (step % 2);
      sum += weight * GammaDemand{lead_time + 1.0 * step / kSteps, variance}.mean_excess(
                          1 + lead_time + safety + above);
    }
    return sum / (3 * kSteps);
  }

  /// Its sum over a cycle. Only positions near the reorder point run short. They are taken in
  /// bands, each at its mean.
  double backlog(double size, const Renewals& all) const {
    constexpr int kBands = 8;
    double sum = backlog(size);
    const double reach = std::min(size, 5 * std::sqrt((1 + lead_time) * variance));
    Renewals above = all;
    for (int band = 1; reach > 0 && band <= kBands; ++band) {
      const double edge = size - reach * band / kBands;
      const Renewals below = Renewals::up_to(edge, variance);
      if (const double count = above.reviews - below.reviews; count > 1e-6) {
        const double demand =
            std::clamp((above.demand - below.demand) / count, edge, edge + reach / kBands);
        sum += count * backlog(size - demand);
      }
      above = below;
    }
    return sum;
  }

  /// With so much backlog in a cycle.
  double cost(double size, const Renewals& all, double short_by) const {
    return (ordering + holding * (all.integral(size) + short_by)) / all.reviews +
           holding * (0.5 + safety);
  }
  double cost(double size) const {
    const Renewals all = Renewals::up_to(size, variance);
    return cost(size, all, backlog(size, all));
  }

  double unit;
  double variance;
  double lead_time;
  double safety;
  double ordering;
  double holding;
};

bool has_demand(const Stocking& stocking, const Load& load) {
  return load.demand > 1e-9 &&
         (load.demand * stocking.review_period > 1e-12 || reviews_continuously(stocking));
}

/// The largest size up to `most` that gives at most so many reviews for each order.
double largest_size(const Cycle& cycle, double most, double most_reviews) {
  const auto fits = [&](double size) {
    return Renewals::up_to(size, cycle.variance).reviews <= most_reviews;
  };
  double high = std::min(most, most_reviews);
  if (fits(high)) return high;
  double low = std::max(0.0, high - 1 - cycle.variance);  // by Lorden's inequality
  for (int halving = 0; halving < 36; ++halving)
    (fits((low + high) / 2) ? low : high) = (low + high) / 2;
  return low;
}

/// The cost has a dip after each step of N. These lie around those near the economic order, and
/// evenly below it for steps that have blurred.
std::vector<double> likely_sizes(const Cycle& cycle, double economic, double most) {
  const double wanted = std::min(economic, most);
  std::vector<double> sizes{0, most};
  for (const double share : {0.02, 0.1, 0.25, 0.5, 0.75}) sizes.push_back(share * wanted);
  for (int back = -1; back <= 2 && std::floor(wanted) - back >= 1; ++back) {
    const double step = std::floor(wanted) - back;
    const double deviation = std::clamp(std::sqrt(cycle.variance * step), 1e-10 * step, 0.25);
    for (int deviations = 0; deviations <= 3; ++deviations)
      sizes.push_back(step + deviations * deviation);
    if (deviation < 0.1) sizes.push_back(step + 7 * deviation);
  }
  std::erase_if(sizes, [&](double size) { return size > most; });
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

}  // namespace

RealPolicy real_policy(const Stocking& stocking, const Load& load, double order_size) {
  if (!has_demand(stocking, load)) {
    const double stock = stocking.service_factor * std::sqrt(load.variance) + order_size;
    return {stocking.holding_cost * stock, stock};
  }
  if (reviews_continuously(stocking)) return continuous_policy(stocking, load, order_size);
  const Cycle cycle(stocking, load);
  const double size = order_size / cycle.unit;
  const Renewals all = Renewals::up_to(size, cycle.variance);
  return {cycle.cost(size, all, cycle.backlog(size, all)),
          cycle.unit * (1 + cycle.safety + size - all.reviews), cycle.unit * all.reviews};
}

// The backlog is slow to work out and shifts the dips little, so they are found with a rough one.
double best_order_size(const Stocking& stocking, const Load& load, double room) {
  if (!has_demand(stocking, load) || stocking.order_cost == 0) return 0;
  if (reviews_continuously(stocking)) return best_continuous_size(stocking, load, room);
  if (room <= 0) return 0;
  const Cycle cycle(stocking, load);
  const double most_reviews = stocking.max_order / cycle.unit;
  const double economic = std::sqrt(2 * cycle.ordering / cycle.holding);
  double most = std::min(room / cycle.unit, 1.5 * economic + 2);
  if (most_reviews < 1 || Renewals::up_to(most, cycle.variance).reviews == 1) return 0;
  most = largest_size(cycle, most, most_reviews);

  const double first_backlog = cycle.backlog(0);
  const auto rough_cost = [&](double size) {
    const Renewals all = Renewals::up_to(size, cycle.variance);
    return cycle.cost(size, all, first_backlog * std::min(all.reviews, std::sqrt(cycle.variance)));
  };
  const std::vector<double> sizes = likely_sizes(cycle, economic, most);
  std::vector<double> costs(sizes.size());
  std::ranges::transform(sizes, costs.begin(), rough_cost);
  const double worth_a_look = 1.005 * std::ranges::min(costs) + cycle.holding * first_backlog;
  std::pair best(cycle.cost(0), 0.0);
  for (std::size_t at = 0; at < sizes.size(); ++at) {
    const std::size_t left = std::max<std::size_t>(at, 1) - 1;
    const std::size_t right = std::min(at + 1, sizes.size() - 1);
    if (costs[at] > std::min({worth_a_look, costs[left], costs[right]})) continue;
    const auto between = [&](double share) { return std::lerp(sizes[left], sizes[right], share); };
    const auto [share, cost] = boost::math::tools::brent_find_minima(
        [&](double own) { return rough_cost(between(own)); }, 0.0, 1.0, 10);
    const double size = cost < costs[at] ? between(share) : sizes[at];
    if (size > 0) best = std::min(best, {cycle.cost(size), size});
  }
  return std::min(room, best.second * cycle.unit);
}

}  // namespace atta::sites
