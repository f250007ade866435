#pragma once

#include <cstdint>
#include <optional>

#include "colonies/core/colony.hpp"

namespace atta {

/// Why a colony stopped. When colonies differ, the later one here speaks for the run.
enum class StopReason {
  kPeer,
  kExhausted,
  kStall,
  kIterations,
  kTime,
  kTarget,
  kOptimal,
  kInfeasible,
  kSignal,
  kError
};

/// How far a colony has come.
struct Standing {
  const Bound& bound;
  const EliteSet& elite;
  std::int64_t iterations = 0;
  std::int64_t iteration_of_best = 0;
  bool exhausted = false;
};

/// A colony stops at the first of these, or when its best solution is proved optimal.
struct StopRules {
  std::optional<double> seconds;
  std::optional<std::int64_t> iterations;
  std::optional<double> target;
  std::optional<std::int64_t> stall;  ///< iterations without a better solution

  bool any() const { return seconds || iterations || target || stall; }
  /// Whether the run is meant to end by counting, so that it can be repeated exactly.
  bool counted() const { return iterations || (stall && !seconds); }
  bool timed() const { return seconds && !counted(); }

  /// Nothing if the colony is to go on. The deadline stands for `seconds`, and for signals.
  std::optional<StopReason> reason_to_stop(const Standing& standing,
                                           const Deadline& deadline) const;
};

/// Takes at least one step, unless the instance is infeasible. Returns how many it took.
std::int64_t run_colony(Colony& colony, const StopRules& rules, const Deadline& deadline);

}  // namespace atta
