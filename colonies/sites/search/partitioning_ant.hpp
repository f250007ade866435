#pragma once

#include "colonies/core/deadline.hpp"
#include "colonies/core/random.hpp"
#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// Assigns the customers of a small network without stock anew, with all its sites open, by set
/// partitioning over each site's cheapest packings. Where capacities are tight and sites have few
/// customers, a better plan may differ at nearly every site, which ejection chains cannot reach.
/// The result is infeasible unless it costs less than the cutoff.
Solution repartition(const Network& network, double cutoff, Random& random,
                     const Deadline& deadline);

}  // namespace atta::sites
