#pragma once

#include "colonies/maths/climb.hpp"
#include "colonies/sites/batch/dense_scenario.hpp"
#include "colonies/sites/batch/tuning.hpp"

namespace atta::sites {

/// One design in one scenario, with the memory that a warp works in. An open site's place is its
/// number among those.
struct DesignDesk {
  static constexpr std::size_t kDoublesOfASite = Climb::kDoubles + 2;
  static constexpr std::size_t kFloatsOfASite = Climb::kFloats + 2;
  static constexpr std::size_t kFloatsOfACustomer = 3;

  DenseScenario scenario;
  int places;
  const int* open;  ///< by place
  Climb::State* state;
  double* doubles;
  float* floats;

  /// By place, that of a unit of capacity, once `DesignPricing` has found it.
  ATTA_PORTABLE double* prices() const { return doubles + places; }
  ATTA_PORTABLE double* site_row(int row) const {
    return doubles + (Climb::kDoubles + row) * places;
  }
  /// The first holds the multipliers, once they are found.
  ATTA_PORTABLE float* customer_row(int row) const {
    return floats + std::size_t{1} * row * scenario.width;
  }
  ATTA_PORTABLE float* site_floats() const { return customer_row(kFloatsOfACustomer); }
  ATTA_PORTABLE const float* lanes_at(int place) const { return scenario.lanes_of(open[place]); }
};

/// Solves the transportation problem of a design nearly, by L-BFGS on its dual with smoothed
/// minima.
template <class Warp>
class DesignPricing {
 public:
  ATTA_PORTABLE explicit DesignPricing(const DesignDesk& desk) : desk_(desk), own_(desk.scenario) {
    Warp::each(desk_.places, [&](int place) { desk_.doubles[place] = 0; });
    const double cost = choose_lanes(desk_.doubles) + Warp::real_sum(desk_.places, [&](int place) {
                          return own_.fixed_costs[desk_.open[place]];
                        });
    const double demand = Warp::real_sum(own_.width, [&](int at) { return own_.demands[at]; });
    is_hopeless_ = !(cost < own_.ceiling);
    mean_demand_ = static_cast<float>(demand > 0 ? demand / own_.customers : 1);
    unit_cost_ =
        static_cast<float>((cost > 0 ? cost : 1e-3 * own_.ceiling) / own_.customers) / mean_demand_;
  }

  ATTA_PORTABLE float unit_cost() const { return unit_cost_; }
  ATTA_PORTABLE float mean_demand() const { return mean_demand_; }

  /// Leaves prices and multipliers in the desk. False if the sites seem unable to serve.
  ATTA_PORTABLE bool solve() const {
    if (is_hopeless_ || !ascend(BatchTuning::kFirstTemperature * unit_cost_)) return false;
    Warp::each(desk_.places, [&](int place) { desk_.doubles[place] = desk_.prices()[place]; });
    if (!ascend(BatchTuning::kLastTemperature * unit_cost_)) return false;
    choose_lanes(desk_.prices());
    return true;
  }

 private:
  /// eˣ for x ≤ 0, in a form that compilers vectorise.
  ATTA_PORTABLE static float decay(float x) {
    const float part = portable::max(x, -16.0F) / 32;
    float power = 1 + part + part * part / 2;
    power *= power;
    power *= power;
    power *= power;
    power *= power;
    return power * power;
  }

  /// Gives each customer the cost of its cheapest lane at these prices, and returns their sum.
  ATTA_PORTABLE double choose_lanes(const double* prices) const {
    float* least = desk_.customer_row(0);
    Warp::each(own_.width, [=, real = own_.customers](int customer) {
      least[customer] = customer < real ? DenseScenario::kForbidden : 0;
    });
    for (int place = 0; place < desk_.places; ++place) {
      Warp::each(own_.width, [=, lanes = desk_.lanes_at(place), demands = own_.demands,
                              price = static_cast<float>(prices[place])](int customer) {
        least[customer] =
            portable::min(least[customer], lanes[customer] + price * demands[customer]);
      });
    }
    return Warp::real_sum(own_.width, [=](int at) { return static_cast<double>(least[at]); });
  }

  /// Returns the smoothed value, and leaves the slopes in the first row of the sites.
  ATTA_PORTABLE double evaluate(const double* prices) const {
    const float* least = desk_.customer_row(0);
    const float* sharpness = desk_.customer_row(1);
    float* totals = desk_.customer_row(2);
    const float* demands = own_.demands;
    const auto weights_at = [&](int place) {
      return [=, lanes = desk_.lanes_at(place), price = static_cast<float>(prices[place])](int at) {
        return decay((least[at] - (lanes[at] + price * demands[at])) * sharpness[at]);
      };
    };
    double value = choose_lanes(prices);
    Warp::each(own_.width, [=](int customer) { totals[customer] = 0; });
    for (int place = 0; place < desk_.places; ++place)
      Warp::each(own_.width, [=, weight = weights_at(place)](int at) { totals[at] += weight(at); });
    value -= Warp::real_sum(own_.customers, [=](int customer) {
      return totals[customer] > 1.0001F ? logf(totals[customer]) / sharpness[customer] : 0.0F;
    });
    Warp::each(own_.width, [=](int at) { totals[at] = demands[at] / totals[at]; });
    for (int place = 0; place < desk_.places; ++place) {
      const double capacity = own_.capacities[desk_.open[place]];
      const double load = Warp::real_sum(
          own_.width, [=, weight = weights_at(place)](int at) { return weight(at) * totals[at]; });
      Warp::once([&] { desk_.site_row(0)[place] = load - capacity; });
      value -= prices[place] * capacity;
    }
    return value;
  }

  ATTA_PORTABLE bool ascend(float heat) const {
    double* units = desk_.site_row(1);
    const double mean_load = mean_demand_ * static_cast<double>(own_.customers) / desk_.places;
    Warp::each(desk_.places, [&](int place) { units[place] = sqrt(unit_cost_ / (4 * mean_load)); });
    Warp::each(own_.width, [&](int customer) {
      desk_.customer_row(1)[customer] = 1 / (heat * (own_.demands[customer] + mean_demand_) / 2);
    });
    Warp::once([&] { *desk_.state = {{BatchTuning::kEvaluations, own_.ceiling}}; });
    const Climb climb{desk_.places, 0, units, desk_.state, desk_.doubles, desk_.site_floats()};
    for (int left = BatchTuning::kEvaluations; left > 0 && !desk_.state->is_done; --left) {
      const double value = evaluate(climb.trial());
      climb.advance<Warp>(value, [&](int place) { return desk_.site_row(0)[place]; });
    }
    return desk_.state->value < own_.ceiling;
  }

  const DesignDesk& desk_;
  const DenseScenario& own_;
  bool is_hopeless_ = false;
  float mean_demand_ = 1;
  float unit_cost_ = 1;
};

}  // namespace atta::sites
