#pragma once

#include <vector>

#include "colonies/network/model/ledger.hpp"

namespace atta::network {

/// What each of the plan's flows costs on its lane, with its share of the lane's charges and its
/// emissions.
std::vector<double> flow_costs(const Network& network, const Plan& plan, const Ledger& ledger);

/// What each of its flows has cost by the time that it arrives, from the first supply on. A site's
/// fixed cost is shared by the weight that leaves it, and its other costs by each product's units
/// over all periods.
std::vector<double> landed_costs(const Network& network, const Plan& plan, const Ledger& ledger);

}  // namespace atta::network
