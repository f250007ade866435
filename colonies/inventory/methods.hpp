#pragma once

// The methods of Cabrera et al. (2013). Both move one customer at a time between feasible plans.

#include "colonies/sites/site_colony.hpp"

namespace atta::inventory {

/// `tabu` moves customers to any warehouse, and `tabu-open` nine times in ten to an open one.
/// The ants are the list of candidates.
std::unique_ptr<Colony> make_tabu_search(sites::Appraisal appraisal, const Parameters& resolved);

std::unique_ptr<Colony> make_particle_swarm(sites::Appraisal appraisal, const Parameters& resolved);

}  // namespace atta::inventory
