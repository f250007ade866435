#pragma once

#include <string>
#include <string_view>

#include "colonies/core/problem.hpp"

namespace atta::io {

/// A colony's part of a checkpoint.
std::string write_colony(const SavedColony& saved);

/// Reads that, or what any earlier release wrote. The other arguments say what those left out:
/// whose state it is, and after how many iterations.
SavedColony read_colony(std::string_view state, const Problem& problem,
                        const Parameters& parameters, std::int64_t iterations);

}  // namespace atta::io
