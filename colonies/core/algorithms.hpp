#pragma once

#include <vector>

#include "colonies/core/parameters.hpp"

namespace atta {

/// Of the time that is left when a colony is made.
inline constexpr double kShareForBound = 0.3;

/// A row in a problem's table of algorithms.
template <class Make>
struct Algorithm {
  Parameters defaults;  ///< its name, and a value for each parameter that it uses
  Make* make;
};

/// Fills in what is not given, and clears what the defaults lack.
Parameters with_defaults(Parameters given, const Parameters& defaults);

[[noreturn]] void refuse_algorithm(const std::string& name, const std::string& problem,
                                   const std::vector<std::string>& known);

template <class Make>
Algorithm<Make> find_algorithm(const std::vector<Algorithm<Make>>& table, const Parameters& given,
                               const std::string& problem) {
  std::vector<std::string> names;
  for (const auto& algorithm : table) {
    if (algorithm.defaults.algorithm == given.algorithm) return algorithm;
    names.push_back(algorithm.defaults.algorithm);
  }
  refuse_algorithm(given.algorithm, problem, names);
}

}  // namespace atta
