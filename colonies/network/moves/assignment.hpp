#pragma once

#include <span>
#include <vector>
#include "colonies/core/random.hpp"
#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/moves/appeals.hpp"

namespace atta::network {

/// Gives each order one arc from a set's open sites, by annealing. It keeps the rows that only
/// orders fill, such as a depot's capacity and the service rules, and takes all else at the
/// relaxation's prices, of which the regrets must be. Returns the arcs by rising number, or none if
/// it cannot keep those rows.
std::vector<int> assign_orders(const Preprocessing& preprocessing, const Branch& set,
                               std::span<const float> regrets, const Appeals& appeals,
                               Random& random, const Deadline& deadline);

}  // namespace atta::network
