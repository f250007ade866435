#pragma once

#include "colonies/core/random.hpp"
#include "colonies/sites/batch/design_pricing.hpp"

namespace atta::sites {

/// Makes a plan of a priced design. Each customer in turn may take its best shift or swap, which
/// all lanes of the warp look for together. An excess of a site is penalised, the more the longer
/// it lasts.
template <class Warp>
class DesignAnnealing {
  using Tuning = BatchTuning;

 public:
  /// `plans` has room for two: the best so far, and the present one. Both hold places.
  ATTA_PORTABLE DesignAnnealing(const DesignDesk& desk, const DesignPricing<Warp>& pricing,
                                int* plans)
      : desk_(desk),
        own_(desk.scenario),
        unit_cost_(pricing.unit_cost()),
        usual_cost_(unit_cost_ * pricing.mean_demand()),
        best_(plans),
        plan_(plans + own_.width),
        regrets_(desk.customer_row(1)),
        paid_(desk.customer_row(2)),
        excesses_(desk.site_floats()),
        penalties_(excesses_ + desk.places) {}

  /// Returns whether it has found one that fits.
  template <class MustStop>
  ATTA_PORTABLE bool run(Random random, const MustStop& must_stop) {
    begin();
    for (int sweep = 0; sweep < Tuning::kSweeps && !must_stop(); ++sweep) {
      const float heat = Tuning::kHeat * usual_cost_ * (1 - (sweep + 1.0F) / Tuning::kSweeps);
      for (int customer = 0; customer < own_.customers; ++customer) {
        if (regrets_[customer] <= Tuning::kMostRegret * usual_cost_ ||
            excesses_[plan_[customer]] > 0)
          try_to_move(customer, heat * exponential_draw(random.bits()));
      }
      Warp::each(desk_.places, [&](int place) {
        const auto price = static_cast<float>(desk_.prices()[place]);
        const float factor = excesses_[place] > 0 ? Tuning::kPenaltyGrowth : Tuning::kPenaltyDecay;
        penalties_[place] = price + portable::max(factor * (penalties_[place] - price),
                                                  Tuning::kLeastPenalty * unit_cost_);
      });
    }
    return best_cost_ < kInfinity;
  }

 private:
  ATTA_PORTABLE void begin() {
    Warp::each(own_.customers, [&](int customer) {
      float least = DenseScenario::kForbidden;
      float second = least;
      for (int place = 0; place < desk_.places; ++place) {
        const float lane = desk_.lanes_at(place)[customer];
        const float cost =
            lane + static_cast<float>(desk_.prices()[place]) * own_.demands[customer];
        second = portable::min(second, portable::max(least, cost));
        if (place > 0 && cost >= least) continue;
        least = cost;
        plan_[customer] = place;
        paid_[customer] = lane;
      }
      regrets_[customer] = second - least;
    });
    Warp::each(desk_.places, [&](int place) {
      penalties_[place] =
          static_cast<float>(desk_.prices()[place]) + Tuning::kLeastPenalty * unit_cost_;
    });
    for (int place = 0; place < desk_.places; ++place) weigh(place);
    keep_if_best();
  }

  /// Anew, so that rounding does not add up.
  ATTA_PORTABLE void weigh(int place) const {
    const double load = Warp::real_sum(own_.customers, [&](int customer) {
      const double demand = own_.demands[customer];
      return plan_[customer] == place ? demand : 0;
    });
    Warp::once(
        [&] { excesses_[place] = static_cast<float>(load - own_.capacities[desk_.open[place]]); });
  }

  ATTA_PORTABLE void keep_if_best() {
    if (Warp::real_sum(desk_.places, [&](int at) { return portable::max(excesses_[at], 0.0F); }) >
        0)
      return;
    const double cost =
        Warp::real_sum(own_.customers, [&](int at) { return static_cast<double>(paid_[at]); });
    if (cost >= best_cost_) return;
    best_cost_ = cost;
    Warp::each(own_.customers, [&](int customer) { best_[customer] = plan_[customer]; });
  }

  ATTA_PORTABLE float penalty_of(int place, float added) const {
    const float excess = excesses_[place];
    return penalties_[place] * (portable::max(excess + added, 0.0F) - portable::max(excess, 0.0F));
  }

  /// The moves are a swap with each customer, and then a shift to each place.
  ATTA_PORTABLE int target_of(int move) const {
    return move < own_.customers ? plan_[move] : move - own_.customers;
  }

  ATTA_PORTABLE float rise_of(int customer, int move) const {
    const int from = plan_[customer];
    const int to = target_of(move);
    if (to == from) return DenseScenario::kForbidden;
    const bool swaps = move < own_.customers;
    const float carried = own_.demands[customer] - (swaps ? own_.demands[move] : 0);
    return desk_.lanes_at(to)[customer] - paid_[customer] +
           (swaps ? desk_.lanes_at(from)[move] - paid_[move] : 0) + penalty_of(to, carried) +
           penalty_of(from, -carried);
  }

  ATTA_PORTABLE void try_to_move(int customer, float most_rise) {
    const int move = Warp::least(own_.customers + desk_.places, [&](int index) {
      const auto bits = portable::bit_cast<std::int32_t>(rise_of(customer, index));
      return bits < 0 ? bits ^ INT32_MAX : bits;  // in the order of the floats
    });
    if (!(rise_of(customer, move) < most_rise)) return;
    const int from = plan_[customer];
    const int to = target_of(move);
    const auto put = [&](int mover, int place) {
      plan_[mover] = place;
      paid_[mover] = desk_.lanes_at(place)[mover];
      regrets_[mover] = 0;
    };
    Warp::once([&] {
      put(customer, to);
      if (move < own_.customers) put(move, from);
    });
    weigh(from);
    weigh(to);
    keep_if_best();
  }

  const DesignDesk& desk_;
  const DenseScenario& own_;
  float unit_cost_;
  float usual_cost_;
  int* best_;
  int* plan_;
  float* regrets_;
  float* paid_;
  float* excesses_;
  float* penalties_;
  double best_cost_ = kInfinity;
};

}  // namespace atta::sites
