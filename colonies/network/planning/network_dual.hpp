#pragma once

#include <memory>
#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/siting/siting.hpp"

namespace atta::network {

/// It starts at the network's own best multipliers, and steps along the gradient of the smoothed
/// dual, scaled by its curvatures. The arguments must outlive it.
std::unique_ptr<SiteDual> make_network_dual(const Preprocessing& preprocessing,
                                            const std::vector<Siting::Level>& levels);

}  // namespace atta::network
