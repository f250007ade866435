#pragma once

#include <vector>

#include "colonies/network/bounds/lagrangian.hpp"
#include "colonies/network/model/valuation.hpp"
#include "colonies/siting/site_relaxation.hpp"
#include "colonies/siting/siting.hpp"

namespace atta::network {

/// Raises a network's Lagrangian bound, by L-BFGS on its SmoothedDual. An Ascent's `step` is the
/// temperature, and its `patience` how many evaluations one Core serves. A branch's multipliers are
/// by row, or none at first.
class Relaxation final : public SiteRelaxation {
 public:
  /// The program must outlive this.
  explicit Relaxation(const Program& program);

  /// The bound that it sets is proved.
  void ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) override;
  const std::vector<double>& openness() const override { return openness_; }
  double bound_if(int site, bool open) const override {
    return exact_.value +
           std::max(0.0, open ? exact_.site_values[site] : -exact_.site_values[site]);
  }

  /// The cut that is highest where the branch's free sites are so far open. It holds within the
  /// branch.
  Cut cut_at(std::vector<double> openness, Branch& branch, const Ascent& ascent,
             const Deadline& deadline);

  /// See Lagrangian.
  const std::vector<float>& regrets() const { return exact_.regrets; }
  /// What the last ascent would have proved with all arcs in its core; it may be higher than that.
  double estimate() const { return std::max(exact_.value, smooth_value_); }
  /// The fractional flows through gates that the last ascent came to. They keep the rules roughly.
  const std::vector<Valuation::Value>& gated_flows() const { return gated_flows_; }
  /// See Lagrangian. They hold until they are changed.
  void set_tolls(Tolls tolls) { exact_.tolls = std::move(tolls); }
  /// Of all orders.
  double weight() const { return weight_; }
  double mean_order_weight() const {
    return weight_ /
           std::max(1.0, static_cast<double>(program_->heads.size()) - program_->first_order);
  }
  /// The usual cost of a unit of weight, by a bound.
  double unit_cost(double bound) const;

 private:
  /// Returns whether it used all its evaluations.
  bool climb_on_core(Branch& branch, const Ascent& ascent, const Deadline& deadline);
  void step_back(Branch& branch, const std::vector<double>& start, double least);

  const Program* program_;
  double weight_ = 0;
  double least_cost_ = 0;  ///< a bound counts as no less
  Lagrangian exact_;
  double smooth_value_ = -kInfinity;
  std::vector<bool> is_kept_;
  std::vector<double> openness_;
  std::vector<Valuation::Value> gated_flows_;
};

}  // namespace atta::network
