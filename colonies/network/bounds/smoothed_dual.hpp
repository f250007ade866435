#pragma once

#include <span>
#include <vector>

#include "colonies/network/bounds/divided_orders.hpp"

namespace atta::network {

/// The Lagrangian on a Core, with each minimum replaced by a soft one, −T·log Σ exp(−cost / T).
/// That is smooth and lies below, and its gradient comes with a fractional plan. This is for one
/// ant, whose sites may be free.
class SmoothedDual {
 public:
  /// The references must outlive this. For `given_openness`, see Lagrangian.
  SmoothedDual(const Core& core, std::span<const Status> statuses,
               std::span<const double> given_openness);

  /// The multipliers are those of the core's rows from `first_multiplier` on.
  double evaluate(std::span<const double> multipliers, std::span<double> gradient);

  /// About the size of the second derivative by each multiplier, at the last evaluation, which gave
  /// this gradient. It may evaluate so many points nearby.
  std::vector<double> curvatures(std::span<const double> multipliers,
                                 std::span<const double> gradient, int probes);

  // These are about the last evaluation.
  const std::vector<double>& openness() const { return openness_; }
  /// By site: what opening it adds.
  const std::vector<double>& site_values() const { return site_values_; }
  /// On each of the core's arcs.
  const std::vector<double>& flows() const { return shares_; }
  /// The soft price of a core's head.
  double price(int head) const { return prices_[head]; }

 private:
  struct Steps;

  bool decides(int site) const {
    return statuses_[site] == Status::kFree && given_openness_.empty();
  }
  std::vector<double> steepest_curvatures() const;
  void order_block(const Steps& steps, int first, int end);
  double price_contested(const Steps& steps, int order);
  void price_divided(const Steps& steps);
  void trace_divided(const Steps& steps);
  double settle_sites(const Steps& steps);
  void trace_back(const Steps& steps);

  const Core& core_;
  std::span<const Status> statuses_;
  std::span<const double> given_openness_;
  std::vector<int> sequence_;   ///< of the nodes, tails first
  std::vector<double> prices_;  ///< these two by row
  std::vector<double> uses_;
  std::vector<double> shares_;  ///< by arc: of its head's flow, or of its upper bound
  std::vector<float> costs_;    ///< these two are of one order
  std::vector<float> minima_;
  std::vector<double> site_values_;
  std::vector<double> openness_;
  std::vector<bool> is_divided_;  ///< by head
  DividedOrders divided_;
};

}  // namespace atta::network
