#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/network/model/network.hpp"

namespace atta::network {

/// The network in which each customer that `can_be_bundled` has that sourcing, unless it would fill
/// much of a site. Its plans are also the given one's. Null if that changes no customer.
std::shared_ptr<const Network> with_bundles(const Network& network,
                                            Sourcing sourcing = Sourcing::kSingle);

/// For a network with too many split demands to search them one by one. A colony searches
/// `bundled`, and the demands of its best sites are then split. The bound is the network's own.
std::unique_ptr<Colony> make_bundled_colony(std::shared_ptr<const Network> network,
                                            std::shared_ptr<const Network> bundled,
                                            const Parameters& resolved, const Deadline& deadline);

}  // namespace atta::network
