#pragma once

#include "colonies/tour/model/instance.hpp"
#include "colonies/trails/choice_table.hpp"

namespace atta::tour {

/// Costs as the papers' formulas 1/ψ and Q/L need them: positive. If no candidate arc is negative,
/// positive costs stay as they are; otherwise all are raised so that the least is zero. A cost of
/// zero then counts as a tenth of the least positive one.
struct PositiveCosts {
  double raise = 0;
  double least = 1;

  static PositiveCosts of(const Instance& instance, const ChoiceTable& candidates);

  double operator()(double cost) const { return cost + raise > least ? cost + raise : least; }
};

}  // namespace atta::tour
