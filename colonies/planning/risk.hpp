#pragma once

#include <span>
#include <vector>

#include "colonies/planning/objective.hpp"

namespace atta::planning {

/// One design for all scenarios, by the conditional value at risk: the mean cost of the dearest
/// scenarios that make up `tail` of the probability. A tail of 1 gives the expected cost, and one
/// of 0 the worst.
class Risk final : public Objective {
 public:
  Risk(std::vector<double> probabilities, double tail)
      : probabilities_(std::move(probabilities)), tail_(tail) {}

  const std::vector<double>& probabilities() const { return probabilities_; }
  /// The scenarios' shares in the value. Those with an infinite cost have none.
  std::vector<double> weights(std::span<const double> costs) const;
  /// Infinite if any cost is.
  double value(std::span<const double> costs) const;

  Verdict judge(const Options& options) const override;
  bool is_one_decision() const override { return true; }
  double stages() const override { return static_cast<double>(probabilities_.size()); }

 private:
  Verdict verdict_on(std::span<const double> costs) const;

  std::vector<double> probabilities_;
  double tail_;
};

}  // namespace atta::planning
