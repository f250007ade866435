#pragma once

#include "colonies/core/choice_table.hpp"
#include "colonies/tour/instance.hpp"

namespace atta::tour {

/// Costs as the papers' formulas 1/ψ and Q/L need them: positive. If no candidate arc is negative,
/// positive costs stay as they are; otherwise all are raised so that the least is zero. A cost of
/// zero then counts as a tenth of the least positive one.
struct PositiveCosts {
  double raise = 0;
  double least = 1;

  static PositiveCosts of(const Instance& instance, const ChoiceTable& candidates);

  /// For the cost of so many arcs.
  double operator()(double cost, int arcs = 1) const {
    const double raised = cost + arcs * raise;
    return raised > least ? raised : least;
  }
};

}  // namespace atta::tour
