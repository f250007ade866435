#pragma once

#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/moves/subproblem.hpp"

namespace atta::network {

/// Hands HiGHS the whole program, which proves a small network, and finds a plan where nothing else
/// does.
Subproblem::Outcome solve_whole(const Preprocessing& preprocessing, const Valuation& start,
                                int nodes, const Deadline& deadline);

}  // namespace atta::network
