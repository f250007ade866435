#pragma once

#include "colonies/transport/bounds/lagrangian.hpp"

namespace atta::transport {

/// What is worked out before the search: the linear relaxation, and the Lagrangian bound with what
/// it says of each site. The deadline can weaken that bound, but all is always usable.
struct Preprocessing : RootBound {
  Preprocessing(std::shared_ptr<const Network> given, int threads, const Deadline& deadline);

  std::shared_ptr<const Network> network;
  /// Solved, with each fixed cost spread over the most that its arc can carry.
  NetworkSimplex linear;
  std::string infeasibility;  ///< if it is not empty, the rest is
};

}  // namespace atta::transport
