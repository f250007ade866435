// The real cost jumps with the load, so the plane's height comes from branch and bound over the
// order size q. In the terms of policy.hpp, with μ = R·D and c² = V/(R·D²), stock costs at least
//     OC/(R·N) + HC·μ·(½ + W/N) + HC·service_factor·√V,    where ½ + W/N ≥ N/2 − c²/4.
// Limits on N and W over a range of q make that concave in the load, so a plane is below it
// everywhere if it is at the corners.
#include "colonies/sites/model/real_plane.hpp"

#include <queue>

#include "colonies/sites/model/continuous_review.hpp"
#include "colonies/sites/model/renewals.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

/// A range of order sizes, and a height up to which the plane may lie for them.
struct SizeRange {
  double height;
  double low;
  double high;

  bool operator<(const SizeRange& other) const { return height > other.height; }
};

/// At most N(size), for any variance between the two. A chance P(Xₙ ≤ size) has no maximum between
/// them.
double most_reviews(double size, double least_variance, double most_variance) {
  const double by_lorden = size + 1 + most_variance;
  if (most_variance * std::max(size, most_variance) > RealPlaneTuning::kWidestSum || size > 1e9)
    return by_lorden;
  const double certain = std::max(0.0, std::floor(size - 5 * std::sqrt(most_variance * size)));
  double sum = 1 + certain;
  for (int term = 1;; ++term) {
    const double chance = std::max(GammaDemand{certain + term, least_variance}.chance_up_to(size),
                                   GammaDemand{certain + term, most_variance}.chance_up_to(size));
    if (chance < 1e-10) return std::min(sum, by_lorden);
    sum += chance;
  }
}

class Heights {
 public:
  Heights(const Site& site, const Band& band, const Load& rates)
      : site_(site), band_(band), rates_(rates) {
    const double review = site.stocking.review_period;
    const double least = std::min(band.inner[0].demand, band.inner[1].demand);
    least_variance_ =
        band.cone.low / (review * std::max(band.outer[0].demand, band.outer[1].demand));
    most_variance_ = band.cone.high == 0 ? 0 : band.cone.high / (review * least);
  }

  SizeRange of(double low, double high) const {
    const double share = share_that_fits(low);
    const std::array corners{band_.inner[0], band_.inner[1], share * band_.outer[0],
                             share * band_.outer[1]};
    if (corners[2].demand < corners[0].demand && corners[3].demand < corners[1].demand)
      return {kInfinity, low, high};

    const Stocking& stocking = site_.stocking;
    const double ordering = stocking.order_cost / stocking.review_period;
    const double reviews = most_reviews(high, least_variance_, most_variance_);
    const double integral = Renewals::up_to(low, least_variance_).integral(low);
    const double lumps = stocking.holding_cost * band_.cone.high / 4;
    // Each of these bounds is concave. Their largest is not, so each has its own lowest corner.
    std::array<double, 3> lowest{kInfinity, kInfinity, kInfinity};
    for (const Load& load : corners) {
      const double per_review = stocking.review_period * load.demand;
      const double holding = stocking.holding_cost * per_review;
      const auto economic = [&](double fewest, double most) {
        if (ordering == 0) return holding * fewest / 2;
        const double count =
            std::clamp(std::sqrt(2 * ordering / holding), std::min(fewest, most), most);
        return count == kInfinity ? 0 : ordering / count + holding * count / 2;
      };
      const std::array bounds{
          (ordering + holding * integral) / reviews + holding / 2,
          economic(std::max(1.0, low), reviews) - lumps,
          per_review > 0 ? economic(0, with_tolerance(stocking.max_order) / per_review) - lumps
                         : -lumps};
      const double rest =
          stocking.holding_cost * stocking.service_factor * std::sqrt(load.variance) -
          load.dot(rates_);
      for (std::size_t bound = 0; bound < bounds.size(); ++bound)
        lowest[bound] = std::min(lowest[bound], bounds[bound] + rest);
    }
    return {std::ranges::max(lowest), low, high};
  }

 private:
  /// Of the way to the outer line, beyond which no load has room for this order size. N ≥ q, so the
  /// largest order limits it too.
  double share_that_fits(double size) const {
    Site crowded = site_;
    crowded.stocking.review_period *= 1 + size;
    const double by_orders = with_tolerance(site_.stocking.max_order) /
                             (site_.stocking.review_period * std::max(1.0, size));
    const auto& [near, far] = band_.outer;
    return std::min({1.0, by_orders / std::min(near.demand, far.demand),
                     std::max(demand_that_fills(crowded, band_.cone.low) / near.demand,
                              demand_that_fills(crowded, band_.cone.high) / far.demand)});
  }

  const Site& site_;
  const Band& band_;
  Load rates_;
  double least_variance_;
  double most_variance_;
};

/// Under continuous review it is a bound too, for the room that the band's least variance leaves.
double estimated_cost(const Site& site, const Band& band, const Load& load) {
  if (reviews_continuously(site.stocking)) {
    const double least_variance = std::min(band.inner[0].variance, band.inner[1].variance);
    const double room =
        with_tolerance(site.capacity) - site.stocking.peak_factor * std::sqrt(least_variance);
    return least_continuous_cost(site.stocking, load,
                                 std::clamp(room, 0.0, site.stocking.max_order));
  }
  const Policy policy = site.estimate(load);
  return policy.cycle_cost + policy.safety_cost;
}

/// The variance's slope is that of the safety stock, and the demand's takes the rest of the rise.
Load slopes(const Site& site, const Band& band) {
  const double deviations = std::sqrt(band.inner[0].variance) + std::sqrt(band.outer[1].variance);
  const double per_variance =
      deviations > 0 ? site.stocking.holding_cost * site.stocking.service_factor / deviations : 0;
  const Load from = 0.5 * (band.inner[0] + band.inner[1]);
  const Load to = 0.5 * (band.outer[0] + band.outer[1]);
  const double rise = estimated_cost(site, band, to) - estimated_cost(site, band, from) -
                      per_variance * (to.variance - from.variance);
  return {to.demand > from.demand ? std::max(0.0, rise / (to.demand - from.demand)) : 0,
          per_variance};
}

/// At most the stock's cost less the rates' for any load of the band, and no more than `enough`.
double height_over(const Site& site, const Band& band, const Load& rates, double enough) {
  const Heights heights(site, band, rates);
  std::priority_queue<SizeRange> ranges;
  ranges.push(heights.of(0, kInfinity));
  for (int split = 0; split < RealPlaneTuning::kMostSplits && ranges.top().height < enough;
       ++split) {
    const auto [height, low, high] = ranges.top();
    ranges.pop();
    const double middle = high == kInfinity ? 2 * low + 0.7 : (low + high) / 2;
    for (SizeRange part : {heights.of(low, middle), heights.of(middle, high)}) {
      part.height = std::max(part.height, height);
      ranges.push(part);
    }
  }
  return std::min(enough, ranges.top().height);
}

}  // namespace

void fit_real_plane(const Site& site, const Band& band, Facet& facet) {
  using Tuning = RealPlaneTuning;
  facet.rates = slopes(site, band);
  facet.fixed_cost = site.fixed_cost;
  if (std::min(band.outer[0].demand, band.outer[1].demand) <= 0) return;
  double height = kInfinity;
  for (const Load& corner : {band.inner[0], band.inner[1], band.outer[0], band.outer[1]})
    height = std::min(height, estimated_cost(site, band, corner) - corner.dot(facet.rates));
  height -= Tuning::kTolerance * (site.fixed_cost + estimated_cost(site, band, band.outer[0]));
  // The limits on N are loose where the demands differ much, so a wide band is taken in parts.
  Band part = band;
  for (int parts = 1; !reviews_continuously(site.stocking); ++parts) {
    const std::array<Load, 2> half{0.5 * part.outer[0], 0.5 * part.outer[1]};
    const bool is_last = parts == Tuning::kMostParts || half[0].demand <= band.inner[0].demand ||
                         half[1].demand <= band.inner[1].demand;
    part.inner = is_last ? band.inner : half;
    height = height_over(site, part, facet.rates, height);
    if (is_last) break;
    part.outer = half;
  }
  facet.fixed_cost += height;
}

}  // namespace atta::sites
