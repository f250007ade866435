// The arcs on which the default colony keeps trails.
#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/core/trails.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"

namespace atta::tour {

/// The listed arcs, then the nearest others up to the width asked for.
ChoiceTable candidate_table(const Preprocessing& preprocessing, const NeighbourLists& lists,
                            const Parameters& parameters);

/// The table of an asymmetric instance whose arcs are ranked by the assignment alone. States that
/// do not say otherwise have their trails on it.
ChoiceTable assignment_table(const Preprocessing& preprocessing, const Parameters& parameters);

/// Gives each arc the level that it has in `from`, or else that of an arc that no tour uses. If
/// `undirected`, it takes the higher of its two directions.
void carry_levels(const Trails& from, bool undirected, Trails& to);

}  // namespace atta::tour
