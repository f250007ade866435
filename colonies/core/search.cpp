#include "colonies/core/search.hpp"

#include <cmath>
#include <utility>

#include "colonies/core/diagnosis.hpp"
#include "colonies/core/stop_rules.hpp"
#include "colonies/core/validation.hpp"

namespace atta {
namespace {

void check_request(const Limits& limits, const Parameters& parameters) {
  constexpr int kMost = std::numeric_limits<int>::max();
  if (std::isnan(limits.seconds)) RecordCheck("limits").fail("seconds is not a number");
  RecordCheck("parameters")
      .between("ants", parameters.ants.value_or(1), 1, kMost)
      .amount("alpha", parameters.alpha.value_or(0))
      .amount("beta", parameters.beta.value_or(0))
      .between("persistence", parameters.persistence.value_or(0), 0, 1)
      .between("q0", parameters.q0.value_or(0), 0, 1)
      .between("candidates", parameters.candidates.value_or(0), 0, kMost)
      .between("population", parameters.population.value_or(1), 1, kMost)
      .between("scouts", parameters.scouts.value_or(0), 0, kMost)
      .between("keep", parameters.keep, 1, kMost)
      .between("threads", parameters.threads, 1, kMost);
}

}  // namespace

SearchResult search(const Problem& problem, const Limits& limits, const Parameters& parameters) {
  check_request(limits, parameters);
  const Deadline deadline({}, limits.seconds);
  Parameters own = parameters;
  own.timed = !limits.iterations;
  const auto colony = problem.make_colony(own, deadline);
  run_colony(*colony, {.iterations = limits.iterations}, deadline);
  SearchResult result{colony->elite().solutions(), diagnosed(colony->bound(), problem, deadline),
                      colony->bound().proves_optimal(colony->elite().best_cost())};
  if (auto merged = problem.merge(result.solutions, parameters.keep)) {
    result.solutions = std::move(*merged);
    result.bound.value = -kInfinity;  // it was for the colony's own measure
  }
  return result;
}

}  // namespace atta
