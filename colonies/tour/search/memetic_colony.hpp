#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"

namespace atta::tour {

/// The default algorithm, `colony`: a memetic algorithm with EAX (Nagata and Kobayashi 2013), whose
/// tours are built and mutated by ants.
///
/// The trail on an arc moves towards the share of tours that use it. In a generation, each tour is
/// crossed with the next on a random ring and takes the child with the largest
///     gain / (loss of entropy)^α,
/// and focused ants then mutate it. The incumbent is crossed too, by gain alone, but is never a
/// donor: it improves early without making the rest alike. A converged population is replaced by a
/// larger one.
///
/// A large instance starts with polishing: a greedy tour is reworked in parts, by PartSearch, until
/// few parts gain. A device also polishes each new population, and goes on beside the crossover.
std::unique_ptr<Colony> make_memetic_colony(std::shared_ptr<const Preprocessing> preprocessing,
                                            const Parameters& resolved);

}  // namespace atta::tour
