// Costs that differ a little in the two directions, as on roads.
#pragma once

#include "colonies/tour/bounds/relaxation.hpp"

namespace atta::tour {

/// Whether turning a short arc round usually costs far less than taking another. The first judges
/// by the nearest arcs, and the second, which is surer, by a relaxation's reduced lengths. The
/// metric has no potentials, and more nodes than dynamic programming solves.
bool looks_nearly_symmetric(const Metric& metric, const NeighbourLists& nearest);
bool is_nearly_symmetric(const Metric& metric, const Relaxation& relaxation);

/// Turns a ranking of arcs by reduced lengths into one of edges, and gives both directions the same
/// potentials.
void forget_directions(Relaxation& relaxation);

}  // namespace atta::tour
