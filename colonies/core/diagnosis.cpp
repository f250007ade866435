#include "colonies/core/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "colonies/core/stop_rules.hpp"

namespace atta {

Finding short_search(const Problem& problem, int iterations, bool any_will_do,
                     const Deadline& deadline) {
  const auto colony = problem.make_colony({}, deadline);
  StopRules rules{.iterations = iterations};
  if (any_will_do) rules.target = std::numeric_limits<double>::max();
  run_colony(*colony, rules, deadline);
  return Finding::of(*colony);
}

Bound diagnosed(Bound bound, const Problem& problem, const Deadline& deadline) {
  constexpr int kIterations = 20;
  if (!bound.infeasible()) return bound;
  std::vector<std::string> changes;
  for (const Problem::Easing& easing : problem.easings()) {
    if (deadline.expired()) break;
    if (short_search(*easing.make(), kIterations, true, deadline.portion(0.5)).cost < kInfinity)
      changes.push_back(easing.change);
  }
  if (!changes.empty())
    bound.infeasibility += fmt::format("; there is a plan {}", fmt::join(changes, ", or "));
  return bound;
}

}  // namespace atta
