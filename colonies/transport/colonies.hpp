#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/transport/network.hpp"

namespace atta::transport {

/// The default algorithm, `colony`.
///
/// Each ant builds a plan by the trails and takes it as a spanning tree. It brings in lanes that it
/// draws by the trails, and keeps each pivot that gains, or loses little for a temperature that
/// falls over many iterations. The ants' plans lay the trails.
std::unique_ptr<Colony> make_pivot_colony(std::shared_ptr<const Network> network,
                                          const Parameters& resolved);

/// Panicker, Vanga and Sridharan (2013), section 4.
std::unique_ptr<Colony> make_panicker_colony(std::shared_ptr<const Network> network,
                                             const Parameters& resolved);

/// Its equations 8 to 10: the chance of each lane, given its trail, when this demand is routed.
std::vector<double> panicker_chances(std::span<const Arc> lanes, std::span<const float> trails,
                                     double demand, double alpha, double beta);

}  // namespace atta::transport
