#pragma once

#include <vector>

#include "colonies/tour/metric.hpp"

namespace atta::tour {

/// A shortest tour, by dynamic programming over subsets: n² 2ⁿ steps, so for tiny instances only.
std::vector<int> shortest_tour(const Metric& metric);

}  // namespace atta::tour
