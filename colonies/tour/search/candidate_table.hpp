// The arcs on which the default colony keeps trails.
#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::tour {

/// The listed arcs, then the nearest others up to the width asked for.
ChoiceTable candidate_table(const Preprocessing& preprocessing, const NeighbourLists& lists,
                            const Parameters& parameters);

}  // namespace atta::tour
