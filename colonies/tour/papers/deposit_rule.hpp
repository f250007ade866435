#pragma once

#include <cstdint>

#include "colonies/tour/model/metric.hpp"

namespace atta::tour {

/// Q / L: the trail that a tour of some length lays on each of its arcs.
struct DepositRule {
  /// Deposits are summed in whole units of this size, so that their order does not matter.
  static constexpr double kUnit = 0x1p-24;

  double q = 1;
  /// L is `length × cost_per_length + cost_offset`, but at least `least_cost`.
  double cost_per_length = 1;
  double cost_offset = 0;
  double least_cost = 1;

  ATTA_PORTABLE constexpr double cost(Length length) const {
    const double raised = static_cast<double>(length) * cost_per_length + cost_offset;
    return raised > least_cost ? raised : least_cost;
  }
  ATTA_PORTABLE constexpr std::uint64_t units(Length length) const {
    constexpr double kMostUnits = 0x1p39;  // ten million ants still fit in 64 bits
    const double units = q / cost(length) / kUnit;
    return static_cast<std::uint64_t>(units < 1 ? 1 : units < kMostUnits ? units : kMostUnits);
  }
  ATTA_PORTABLE constexpr float amount(Length length) const { return level_of(units(length)); }

  ATTA_PORTABLE static constexpr float level_of(std::uint64_t units) {
    return static_cast<float>(static_cast<double>(units) * kUnit);
  }
};

}  // namespace atta::tour
