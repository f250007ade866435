#pragma once

#include <map>
#include <vector>

#include "colonies/network/model/network.hpp"
#include "colonies/network/model/plan.hpp"

namespace atta::network {

/// Amounts within this share of each other count as equal.
inline constexpr double kRounding = 1e-6;

/// What a plan does at each site, lane and customer.
struct Ledger {
  /// Passes over records that `is_possible` rejects.
  Ledger(const Network& network, const Plan& plan);

  static bool is_possible(const Network& network, const Flow& flow);
  static bool is_possible(const Network& network, const Batch& batch);

  /// Those that it lists or uses, and those that must be.
  OpenFlags open;
  // These are by Network::cell, in units of the product.
  std::vector<double> made;
  std::vector<double> sent;
  std::vector<double> stock;    ///< at the end of the period
  std::vector<double> missing;  ///< what is sent or used up without being there

  std::vector<double> delivered;                     ///< by need
  std::vector<Flow> unwanted;                        ///< that reach a customer without that need
  std::map<std::pair<int, int>, double> lane_loads;  ///< weight, by lane and period
  double emissions = 0;

  /// Beyond rounding.
  double unmet(const Network& network, int need) const;
  /// The weight that leaves the site.
  double load(const Network& network, int site, int period) const;
};

/// How many trucks the lane needs for that weight; 0 if it has none.
double trucks_for(const LaneRule& rule, double weight);
/// The lane's charges for carrying that weight in one period, apart from its unit cost.
double charges_for(const Lanes& lanes, int lane, double weight);

}  // namespace atta::network
