#pragma once

#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/model/tour.hpp"

namespace atta::tour {

/// The greedy or multiple-fragment heuristic (Bentley 1992). It takes the candidate arcs by their
/// reduced lengths, each unless it would branch or close a cycle, and then goes from each fragment
/// to the nearest. It leaves far fewer long edges than an ant's walk, and those are what a search
/// in parts is slow to mend.
Tour greedy_tour(const Preprocessing& preprocessing);

}  // namespace atta::tour
