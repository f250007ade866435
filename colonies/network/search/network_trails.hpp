#pragma once

#include <vector>

#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/model/valuation.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::network {

/// A row for each place, with a trail on each of the sites that the relaxation finds likeliest to
/// send to it.
Trails make_trails(const Preprocessing& preprocessing, int candidates);

/// Moves each trail towards the share of the plans in which its site sends to its place.
void follow_plans(const Preprocessing& preprocessing, std::span<const Valuation* const> plans,
                  double persistence, Trails& trails);

}  // namespace atta::network
