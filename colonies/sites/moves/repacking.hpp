#pragma once

#include <optional>

#include "colonies/core/deadline.hpp"
#include "colonies/core/random.hpp"
#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// Simulated annealing of shifts and swaps among these sites, until all keep their limits. It finds
/// tight packings of demand and variance that ejection chains miss, but heeds costs little. Nothing
/// if it fails.
std::optional<Assignment> repack(const Network& network, std::span<const int> sites,
                                 Assignment start, Random& random, const Deadline& deadline);

}  // namespace atta::sites
