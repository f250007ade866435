#pragma once

#include "colonies/sites/search/site_colony.hpp"

namespace atta::sites {

/// The default algorithm, `colony`: large neighbourhood search (Shaw 1998) on a few plans, beside
/// branch and bound.
///
/// Each ant frees a neighbourhood of one plan and solves it anew by a Lagrangian dive. Where there
/// is hardware for them, far more and cheaper ants do the like by annealing; see RegionSearch. The
/// plan takes the parts that pay, by partition crossover. The trail on a lane moves towards the
/// share of plans that use it. A plan that has stopped improving gives way to a new one, unless it
/// is the best.
std::unique_ptr<Colony> make_lns_colony(Preprocessing preprocessing, const Parameters& resolved);

}  // namespace atta::sites
