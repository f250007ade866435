#pragma once

// Minimum-cost flows, with the fixed charges spread over the units.

#include <string>

#include "colonies/core/bound.hpp"
#include "colonies/transport/network.hpp"

namespace atta::transport {

/// The linear relaxation: each fixed charge is spread over the most that its arc can carry.
struct Relaxation {
  Bound bound;  ///< if it is infeasible, the rest is empty
  Flows flows;
  std::vector<double> prices;  ///< of a unit at each node
};

Relaxation relax(const Network& network);

/// A feasible plan without cycles that is like the given flows, which need not be feasible. If they
/// are, it costs no more. Empty if the network is infeasible.
Flows nearest_plan(const Network& network, const Flows& hint);

}  // namespace atta::transport
