#pragma once

#include <span>
#include <vector>

#include "colonies/network/bounds/core.hpp"

namespace atta::network {

/// The Lagrangian on a Core, with each minimum replaced by a soft one, −T·log Σ exp(−cost / T).
/// That is smooth and lies below, and its gradient comes with a fractional plan.
class SmoothedDual {
 public:
  /// The references must outlive this. `unit_cost` is the usual cost of a unit of weight, and the
  /// temperature is a share of that. For `given_openness`, see Lagrangian.
  SmoothedDual(const Program& program, const Core& core, std::span<const Status> statuses,
               std::span<const double> given_openness, double unit_cost, double temperature);

  /// The multipliers are those of the core's rows from `first_multiplier` on.
  double evaluate(std::span<const double> multipliers, std::span<double> gradient);

  // These are about the last evaluation.
  /// About the size of the second derivative by each multiplier.
  std::vector<double> curvatures() const;
  const std::vector<double>& openness() const { return openness_; }
  /// On each of the core's arcs.
  const std::vector<float>& flows() const { return shares_; }
  /// The soft price of a core's head.
  double price(int head) const { return prices_[head]; }

 private:
  bool decides(int site) const {
    return statuses_[site] == Status::kFree && given_openness_.empty();
  }
  double cost_of(int arc) const;
  void use(int arc, double amount);
  /// Sets the shares of its arcs.
  double soft_minimum(int head);
  void order_block(int first, int end);
  double price_contested(int order);
  double settle_sites();
  void trace_back();
  double heat_of_single(int single) const;

  const Program& program_;
  const Core& core_;
  std::span<const Status> statuses_;
  std::span<const double> given_openness_;
  double unit_cost_;
  double temperature_;
  double heat_;                 ///< the temperature in money, for a unit of weight
  double order_weight_ = 0;     ///< the mean
  std::vector<int> sequence_;   ///< of the nodes, tails first
  std::vector<double> prices_;  ///< these two by row
  std::vector<double> uses_;
  std::vector<float> shares_;  ///< by arc: of its head's flow, or of its upper bound
  std::vector<double> costs_;
  std::vector<double> site_values_;
  std::vector<double> openness_;
};

}  // namespace atta::network
