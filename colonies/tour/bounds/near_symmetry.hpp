// Costs that differ a little in the two directions, as on roads.
#pragma once

#include "colonies/tour/bounds/relaxation.hpp"

namespace atta::tour {

// These two take a metric without potentials, of more nodes than dynamic programming solves.

/// Whether the nearest arcs cost so much the same both ways that an assignment would be cycles of
/// two.
bool pairs_up_nodes(const Metric& metric, const NeighbourLists& nearest);
/// Whether turning a good arc round usually costs well less than taking another.
bool is_nearly_symmetric(const Metric& metric, const Relaxation& relaxation);

/// Turns a ranking of arcs by reduced lengths into one of edges, and gives both directions the same
/// potentials.
void forget_directions(Relaxation& relaxation);

}  // namespace atta::tour
