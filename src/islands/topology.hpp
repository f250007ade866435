#pragma once

#include <vector>

namespace atta {

enum class Topology {
  kRing,       ///< each rank sends to the next
  kHypercube,  ///< to the ranks that differ in one bit and exist
  kAll,
};

/// In rising order. A rank is never its own neighbour.
std::vector<int> receivers_of(int rank, int ranks, Topology topology);
std::vector<int> senders_to(int rank, int ranks, Topology topology);

}  // namespace atta
