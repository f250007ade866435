// A warehouse's (R, s, S) policy for a load, in closed forms that a GPU can use too.
#pragma once

#include <cmath>
#include <cstdint>

#include "colonies/core/portable.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::sites {

enum class StockModel : std::uint8_t {
  kReal,   ///< see real_policy.hpp
  kPaper,  ///< equations 11 to 19 of Cabrera et al. (2013)
};

/// A network has this review period in place of 0, so that nothing divides by that.
inline constexpr double kContinuousReview = 1e-9;

template <class Inputs>
ATTA_PORTABLE constexpr bool reviews_continuously(const Inputs& stocking) {
  return stocking.review_period <
         static_cast<decltype(stocking.review_period)>(2 * kContinuousReview);
}

struct Stocking {
  double order_cost = 0;
  double holding_cost = 0;
  double max_order = kInfinity;
  double review_period = 0;  ///< 0 is continuous review
  double lead_time = 0;
  double service_factor = 0;  ///< z_service · √(R + LT)
  double peak_factor = 0;     ///< that plus z_capacity · √LT
  StockModel model = StockModel::kReal;
};

/// The best policy for a load. If the load does not fit, that with the least order size.
template <class Real>
struct BasicPolicy {
  Real undershoot = 0;
  Real order_size = 0;
  Real safety_stock = 0;
  Real cycle_cost = 0;
  Real safety_cost = 0;
  Real capacity_excess = 0;  ///< positive if the peak stock does not fit
  Real order_excess = 0;     ///< positive if even the least mean order is too large

  /// Exact for the paper's model. For the real one the excesses are, and the rest is an estimate
  /// that guides searches. `stocking` has the fields of Stocking, in this precision.
  template <class Inputs>
  ATTA_PORTABLE static BasicPolicy estimate(const Inputs& stocking, Real capacity,
                                            Real given_demand, Real given_variance) {
    constexpr auto kTolerance = static_cast<Real>(with_tolerance(1));
    // Sums that are kept up to date by subtraction may end just beside zero.
    const Real demand = given_demand > static_cast<Real>(1e-9) ? given_demand : 0;
    const Real variance = given_variance > static_cast<Real>(1e-12) ? given_variance : 0;
    const Real deviation = std::sqrt(variance);
    const Real per_review = demand * stocking.review_period;
    const Real peak = per_review + stocking.peak_factor * deviation;
    const bool is_real = stocking.model == StockModel::kReal;
    BasicPolicy result;
    result.undershoot =
        is_real || demand == 0 ? per_review : variance / (2 * demand) + per_review / 2;
    result.capacity_excess = peak - capacity * kTolerance;
    result.order_excess = result.undershoot - stocking.max_order * kTolerance;
    if (demand > 0 && is_real && reviews_continuously(stocking)) {
      result.order_continuously(stocking, demand, capacity - peak);
    } else if (demand > 0 && is_real) {
      result.order_really(stocking, per_review, deviation, capacity - peak);
    } else if (demand > 0) {
      result.order_by_the_paper(stocking, demand, capacity - peak);
    }
    result.safety_stock = per_review + stocking.service_factor * deviation - result.undershoot;
    result.safety_cost = stocking.holding_cost * result.safety_stock;
    return result;
  }

 private:
  template <class Inputs>
  ATTA_PORTABLE void order_by_the_paper(const Inputs& stocking, Real demand, Real room) {
    const Real limit = portable::min(room, stocking.max_order - undershoot);
    const Real ordering = stocking.order_cost * demand;
    const Real economic = ordering == 0 ? 0
                          : stocking.holding_cost > 0
                              ? std::sqrt(2 * ordering / stocking.holding_cost)
                              : limit + undershoot;
    order_size = portable::max<Real>(0, portable::min(economic - undershoot, limit));
    const Real batch = order_size + undershoot;
    cycle_cost = batch > 0 ? ordering / batch + stocking.holding_cost * batch / 2 : 0;
  }

  /// The economic order within the limits. As the room shrinks the real cost grows without end, but
  /// a search must be able to pass through such loads.
  template <class Inputs>
  ATTA_PORTABLE void order_continuously(const Inputs& stocking, Real demand, Real room) {
    constexpr auto kLeastShare = static_cast<Real>(1.0 / 16);
    const Real ordering = stocking.order_cost * demand;
    const Real economic = stocking.holding_cost > 0
                              ? std::sqrt(2 * ordering / stocking.holding_cost)
                              : portable::max(room, demand);
    const Real wanted = portable::min<Real>(economic, stocking.max_order);
    order_size = portable::clamp(room, kLeastShare * wanted, wanted);
    if (order_size > 0) cycle_cost = ordering / order_size + stocking.holding_cost * order_size / 2;
  }

  /// In units of a review's mean demand, an order size q gives N(q) reviews for each order, and
  /// holds ½ + W/N above the reorder point's stock, where W is the integral of N. With steady
  /// demand N rises in steps at the whole numbers, and the best q lies just above one. Otherwise it
  /// is a line. The undershoot stays at one review's demand, and the backlog is left out.
  template <class Inputs>
  ATTA_PORTABLE void order_really(const Inputs& stocking, Real per_review, Real deviation,
                                  Real room) {
    constexpr auto kStepWidth = static_cast<Real>(2.4);  // in deviations, to either side
    constexpr auto kBlurred = static_cast<Real>(0.35);
    constexpr auto kHalf = static_cast<Real>(0.5);
    const Real ordering = stocking.order_cost / stocking.review_period;
    const Real holding = stocking.holding_cost * per_review;
    cycle_cost = ordering + holding / 2;
    const Real variation = deviation * std::sqrt(stocking.review_period) / per_review;
    const Real most_size = room / per_review;
    const Real most_reviews = stocking.max_order / per_review;
    if (most_size <= portable::max<Real>(0, 1 - kStepWidth * variation) || most_reviews <= 1)
      return;

    const auto offer = [&](Real size, Real reviews, Real integral) {
      const Real cost = (ordering + holding * integral) / reviews + holding / 2;
      if (!(cost < cycle_cost)) return;
      cycle_cost = cost;
      order_size = size * per_review;
    };
    const Real wanted =
        holding > 0 ? portable::min(std::sqrt(2 * ordering / holding), most_reviews) : most_reviews;
    if (variation * std::sqrt(portable::max<Real>(1, portable::min(wanted - 1, most_size))) >
        kBlurred) {
      const Real start = (1 + variation * variation) / 2;
      const Real size = portable::clamp<Real>(wanted - start, 0, most_size);
      return offer(size, portable::min(size + start, most_reviews), size * (size / 2 + start));
    }
    const Real last = std::floor(portable::min(wanted, most_size + 1));
    for (int back = 0; back < 2 && last - static_cast<Real>(back) >= 1; ++back) {
      const Real step = last - static_cast<Real>(back);
      const Real width = kStepWidth * variation * std::sqrt(step) + static_cast<Real>(1e-5) * step;
      const Real size = portable::min(step + static_cast<Real>(0.85) * width, most_size);
      // A cubic stands in for the normal distribution's step.
      const Real x = (size - step) / width;
      if (x <= -1) continue;
      const Real risen = kHalf + x * (3 - x * x) / 4;
      const Real area = width * (3 + x * (8 + x * (6 - x * x))) / 16;
      offer(size, portable::min(step + risen, most_reviews), step * (size - (step - 1) / 2) + area);
    }
  }
};
using Policy = BasicPolicy<double>;

}  // namespace atta::sites
