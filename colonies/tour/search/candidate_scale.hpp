// What the default colony measures against the lengths of the candidate arcs. Unlike a share of the
// tour's cost, that scale does not change if a constant is added to all arcs.
#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/trails/attraction.hpp"

namespace atta::tour {

/// η falls with an arc's reduced length above the node's shortest.
Attraction make_attraction(const Preprocessing& preprocessing, const Parameters& parameters);

/// A large tour always has some small gain left. One of up to this should not hold up a restart.
Length negligible_gain(const Preprocessing& preprocessing);

}  // namespace atta::tour
