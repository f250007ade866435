#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace atta {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A solution of any problem, in the form that is ranked, exchanged and stored.
struct Solution {
  /// The objective; infinite if the solution is infeasible.
  double cost = kInfinity;
  /// The problem's decisions, in a canonical form: equal solutions have equal choices.
  std::vector<std::int32_t> choices;

  bool operator==(const Solution&) const = default;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& cost& choices;
  }
};

}  // namespace atta
