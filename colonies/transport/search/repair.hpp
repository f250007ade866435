#pragma once

#include "colonies/core/deadline.hpp"
#include "colonies/transport/bounds/network_simplex.hpp"
#include "colonies/transport/model/sited_flows.hpp"

namespace atta::transport {

/// A basic plan on the sites that the hint uses, which need not be feasible. Its lanes count as
/// paid for, so a feasible hint gives a plan that costs no more. There is none if those sites
/// cannot serve. The simplex may be any of the network.
SitedFlows nearest_plan(NetworkSimplex simplex, const Network& network, const Flows& hint);

/// That, or if there is none, a plan whose sites an ant chooses, with those of the hint open if
/// they can be.
SitedFlows repair_flows(const std::shared_ptr<const Network>& network, const Flows& hint,
                        const Deadline& deadline);

}  // namespace atta::transport
