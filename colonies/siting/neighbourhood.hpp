#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta {

/// The sites that an ant may choose anew, in a plan whose others stay as they are.
struct FreedSites {
  std::vector<int> open;
  std::vector<int> closed;  ///< in the order of their draws
};

/// Log-uniform, from `fewest` to below `most`.
int draw_site_count(double fewest, double most, Random& random);

/// The sites that have a distance from the centre, nearest first, give or take a little.
std::vector<int> nearest_sites(int sites, const std::function<std::optional<double>(int)>& distance,
                               Random& random);

/// So many of the nearest open sites, and of the closed ones about as near, drawn in proportion to
/// their weights.
FreedSites free_nearest(std::span<const int> nearest, const std::function<bool(int)>& is_open,
                        int open, int closed, std::span<const double> weights, Random& random);

/// Forces one free site to differ from the plan. Otherwise most dives would only find their way
/// back.
void force_a_change(std::span<const Status> plan, std::span<const double> weights,
                    std::span<Status> statuses, Random& random,
                    const std::function<void(int)>& try_to_open);

}  // namespace atta
