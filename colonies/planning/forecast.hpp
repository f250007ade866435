#pragma once

#include <optional>
#include <vector>

#include "colonies/planning/cost_book.hpp"

namespace atta::planning {

/// What designs may be expected to cost in the end. A costing may still come down with more effort.
/// An estimate, which is only a bound, is raised by the least share that a design of the pool has
/// cost above its own in that situation.
class Forecast {
 public:
  /// The books must outlive this.
  Forecast(const CostBook& costs, const CostBook& estimates, const std::vector<Design>& pool);

  const CostBook& costs() const { return costs_; }
  /// By situation; empty where the design has neither a costing nor an estimate.
  std::vector<std::optional<double>> of(const Design& design) const;
  /// With infinity where nothing is known.
  Options options(const std::vector<Design>& designs) const;

 private:
  const CostBook& costs_;
  const CostBook& estimates_;
  std::vector<double> ratios_;
};

}  // namespace atta::planning
