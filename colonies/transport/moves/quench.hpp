#pragma once

#include "colonies/core/deadline.hpp"
#include "colonies/core/random.hpp"
#include "colonies/transport/bounds/network_simplex.hpp"
#include "colonies/transport/moves/basis_format.hpp"

namespace atta::transport {

/// Turns a solved flow at the lanes' slopes into a fair plan at their charges, by a short and cool
/// annealing run. It shows what a set of sites is worth.
Flows quench(const NetworkSimplex& solved, const BasisFormat& format, Random& random,
             const Deadline& deadline);

}  // namespace atta::transport
