#pragma once

#include <cstdint>
#include <optional>

#include "colonies/core/problem.hpp"

namespace atta {

/// A search stops at the first of these, or when its solution is proved optimal.
struct Limits {
  double seconds = 60;
  std::optional<std::int64_t> iterations;
};

struct SearchResult {
  std::vector<Solution> solutions;  ///< best first; none if it found none
  Bound bound;
  bool optimal = false;  ///< proved
};

/// Runs one colony in this process, for programs that link the library. Throws InputError for
/// parameters that the problem cannot take.
SearchResult search(const Problem& problem, const Limits& limits = {},
                    const Parameters& parameters = {});

}  // namespace atta
