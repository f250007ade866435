#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/network/model/network.hpp"

namespace atta::network {

/// The default algorithm, `colony`: large neighbourhood search (Shaw 1998) on a few plans, beside
/// branch and bound.
///
/// An ant either dives among some sites by their trails and the Lagrangian relaxation, and has a
/// promising set made into a plan; or it frees a Neighbourhood, which HiGHS solves. HiGHS also gets
/// the whole of a small network. The deadline is for the bound.
std::unique_ptr<Colony> make_network_colony(std::shared_ptr<const Network> network,
                                            const Parameters& resolved, const Deadline& deadline);

}  // namespace atta::network
