#pragma once

#include <vector>
#include "colonies/network/model/network.hpp"
#include "colonies/siting/siting.hpp"

namespace atta::network {

/// The sites as a Siting numbers them: first those with a lane to a customer.
std::vector<int> siting_order(const Network& network);

/// Those sites and the others, each with the rules and the tightest cover that concern them alone.
std::vector<Siting::Level> levels_of(const Network& network);

}  // namespace atta::network
