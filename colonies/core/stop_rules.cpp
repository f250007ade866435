#include "colonies/core/stop_rules.hpp"

namespace atta {

std::optional<StopReason> StopRules::reason_to_stop(const Standing& standing,
                                                    const Deadline& deadline) const {
  if (standing.bound.infeasible()) return StopReason::kInfeasible;
  // With several solutions to keep, the search is over only when all of them are optimal.
  if (standing.bound.proves_optimal(standing.elite.entry_cost())) return StopReason::kOptimal;
  if (target && standing.elite.best_cost() <= *target) return StopReason::kTarget;
  if (deadline.interrupted()) return StopReason::kSignal;
  if (iterations && standing.iterations >= *iterations) return StopReason::kIterations;
  if (stall && standing.iterations - standing.iteration_of_best >= *stall)
    return StopReason::kStall;
  if (standing.exhausted) return StopReason::kExhausted;
  if (deadline.expired()) return StopReason::kTime;
  return std::nullopt;
}

std::int64_t run_colony(Colony& colony, const StopRules& rules, const Deadline& deadline) {
  if (colony.bound().infeasible()) return 0;
  for (std::int64_t iterations = 1, iteration_of_best = 0;; ++iterations) {
    const double before = colony.elite().best_cost();
    const bool exhausted = colony.step(deadline).exhausted;
    if (colony.elite().best_cost() < before) iteration_of_best = iterations;
    if (rules.reason_to_stop(
            {colony.bound(), colony.elite(), iterations, iteration_of_best, exhausted}, deadline))
      return iterations;
  }
}

}  // namespace atta
