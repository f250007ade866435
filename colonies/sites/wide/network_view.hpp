// A Network and its plans as AnnealingAnts read them: plain arrays in single precision, in host or
// device memory. The host costs anew all that the ants bring back.
#pragma once

#include "colonies/sites/model/site.hpp"

namespace atta::sites {

struct LightLoad {
  float demand;
  float variance;

  ATTA_PORTABLE constexpr LightLoad operator+(const LightLoad& other) const {
    return {demand + other.demand, variance + other.variance};
  }
  ATTA_PORTABLE constexpr LightLoad operator-(const LightLoad& other) const {
    return {demand - other.demand, variance - other.variance};
  }
};

struct LightCost {
  float cost;
  float excess;  ///< by which a load is too large or small
};

struct LightSite {
  struct Stock {
    float order_cost;
    float holding_cost;
    float max_order;
    float review_period;
    float service_factor;
    float peak_factor;
    StockModel model;
  };

  float fixed_cost;
  float capacity;
  float min_load;
  bool must_open;
  Stock stock;

  // For choosing sites, it is taken as linear: it holds `most_demand` at `full_cost`, and each unit
  // less saves `rate`. Without stock that is exact.
  float most_demand;
  float full_cost;
  float rate;
  float price;  ///< of a unit there, by the bound's multipliers; at least the rate

  /// When it is open.
  ATTA_PORTABLE LightCost cost_of(const LightLoad& load, bool stocked) const {
    const auto positive = [](float value) { return value > 0 ? value : 0; };
    const float shortfall = positive(min_load - load.demand);
    if (!stocked) return {fixed_cost, shortfall + positive(load.demand - capacity)};
    const auto policy = BasicPolicy<float>::estimate(stock, capacity, load.demand, load.variance);
    return {fixed_cost + policy.cycle_cost + policy.safety_cost,
            shortfall + positive(policy.capacity_excess) + positive(policy.order_excess)};
  }
};

struct NetworkView {
  int site_count;
  int customer_count;
  int nowhere;
  bool stocked;
  const LightSite* sites;
  const LightLoad* customers;
  const float* lane_costs;  ///< by customer, then site

  ATTA_PORTABLE constexpr const float* lanes_of(int customer) const {
    return lane_costs + static_cast<std::size_t>(customer) * site_count;
  }
};

/// A site in one plan.
struct SiteInPlan {
  int site;
  int first_member;  ///< its customers, in PlanView::members
  int members;
  float weight;  ///< of a closed one, for being drawn
  LightLoad load;
};

struct PlanHead {
  int open;       ///< the first so many sites; `nowhere` is not among them
  int closed;     ///< the next so many, which are those that may open
  int may_close;  ///< by the counts, so many more sites than open
  int may_open;
  SiteInPlan nowhere;
};

struct PlanView {
  PlanHead head;
  const SiteInPlan* sites;
  const int* members;
};

}  // namespace atta::sites
