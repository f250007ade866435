#pragma once

#include <vector>
#include "colonies/network/model/network.hpp"

namespace atta::network {

/// By site, what a unit of weight costs to each of fewer than 100 receivers. See Likeness.
std::vector<std::vector<double>> profiles_of(const Network& network);

}  // namespace atta::network
