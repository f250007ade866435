#pragma once

#include <memory>
#include <vector>

#include "colonies/core/problem.hpp"

namespace atta::test {

inline Parameters with_algorithm(const std::string& algorithm) {
  Parameters parameters;
  parameters.algorithm = algorithm;
  return parameters;
}

/// The best cost of each iteration.
inline std::vector<double> run(Colony& colony, int iterations) {
  std::vector<double> costs(iterations);
  for (double& cost : costs) cost = colony.step({}).best_cost;
  return costs;
}

inline std::unique_ptr<Colony> search(const Problem& problem, const Parameters& parameters,
                                      int iterations) {
  auto colony = problem.make_colony(parameters, {});
  if (!colony->bound().infeasible()) run(*colony, iterations);
  return colony;
}

/// Pearson's statistic. With k outcomes it has the mean k − 1 and the variance 2(k − 1).
inline double chi_squared(const std::vector<int>& counts, const std::vector<double>& weights) {
  double draws = 0;
  double total = 0;
  for (const int count : counts) draws += count;
  for (const double weight : weights) total += weight;
  double sum = 0;
  for (std::size_t outcome = 0; outcome < counts.size(); ++outcome) {
    const double expected = draws * weights[outcome] / total;
    const double gap = counts[outcome] - expected;
    if (gap != 0) sum += gap * gap / expected;
  }
  return sum;
}

/// What chance exceeds about once in 10⁵, by Wilson and Hilferty's approximation.
inline double chi_squared_limit(int outcomes) {
  const double freedom = outcomes - 1;
  const double spread = 2 / (9 * freedom);
  return freedom * std::pow(1 - spread + 4.27 * std::sqrt(spread), 3);
}

}  // namespace atta::test
