#pragma once

#include <algorithm>
#include <cmath>

#include "colonies/core/deadline.hpp"
#include "colonies/transport/bounds/fixed_charge_knapsack.hpp"
#include "colonies/transport/bounds/preprocessing.hpp"

namespace atta::transport {

/// A bound for one stage with lane charges, by Lagrangian decomposition (Guignard and Kim 1987).
/// Each lane's unit cost and charge are split between its plant and its retailer. Each place then
/// chooses its own flows, by a FixedChargeKnapsack, and no plan costs less than the sum.
/// Subgradient steps move the split towards the end that uses the lane more.
///
/// With those two alone, the ends need agree only on a lane's mean flow and mean use. A part load
/// at the plant could then be matched by a retailer that is served in full at times and otherwise
/// not at all. So one end also pays the other a premium when the lane is full, and they must agree
/// on how often it is. This rests on flows being whole in the Network's units.
///
/// Groups and counts of sites are left out.
class LaneDecomposition {
 public:
  /// The preprocessing must outlive this. For a network that it does not suit, it does nothing.
  LaneDecomposition(const Preprocessing& preprocessing, int threads);

  /// Takes the steps that go with one of the colony's iterations, unless it has converged.
  void advance(double best_cost, const Deadline& deadline);
  double bound() const { return whole_costs_ ? std::ceil(bound_) : bound_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& unit_costs_& charges_& flow_drifts_& use_drifts_& bound_& pace_& credit_& idle_steps_&
        premiums_& fill_drifts_;
  }

 private:
  struct Choice {
    std::vector<FixedChargeKnapsack::Share> shares;  ///< their ids are entries, or −1
    int steps = 0;                                   ///< of the search for them
  };

  void split_costs(const NetworkSimplex& linear);
  /// Single precision may have rounded it up.
  double plant_charge(int entry) const {
    return std::min<double>(charges_[entry], lane_charges_[entry]);
  }
  int knapsack_steps() const;
  double choose(int place, double amount, FixedChargeKnapsack& knapsack);
  double price_plant(int plant, FixedChargeKnapsack& knapsack);
  double price_retailer(int place, FixedChargeKnapsack& knapsack);
  double evaluate();
  void note_value(double value, double best_cost);
  void follow_subgradient();
  void move(double gap);
  void move_premiums(double step);

  const Network* network_;
  bool whole_costs_ = false;
  std::vector<FixedChargeKnapsack> knapsacks_;  ///< by thread
  double spare_supply_ = 0;
  std::vector<double> lane_costs_;  ///< these two by entry of the LaneIndex
  std::vector<double> lane_charges_;
  std::vector<Choice> choices_;  ///< by place

  // These are by entry. The first three are the plant's part, and the others the subgradient's
  // means.
  std::vector<float> unit_costs_;
  std::vector<float> charges_;
  std::vector<float> premiums_;
  std::vector<float> flow_drifts_;
  std::vector<float> use_drifts_;
  std::vector<float> fill_drifts_;
  double bound_ = -kInfinity;
  double pace_ = 0;    ///< 0 once it has converged
  double credit_ = 0;  ///< steps that are due
  int idle_steps_ = 0;
};

}  // namespace atta::transport
