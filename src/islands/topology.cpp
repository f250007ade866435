#include "src/islands/topology.hpp"

#include <bit>

namespace atta {
namespace {

bool sends(int from, int to, int ranks, Topology topology) {
  if (from == to) return false;
  if (topology == Topology::kRing) return to == (from + 1) % ranks;
  return topology == Topology::kAll || std::has_single_bit(static_cast<unsigned>(from ^ to));
}

}  // namespace

std::vector<int> receivers_of(int rank, int ranks, Topology topology) {
  std::vector<int> receivers;
  for (int other = 0; other < ranks; ++other) {
    if (sends(rank, other, ranks, topology)) receivers.push_back(other);
  }
  return receivers;
}

std::vector<int> senders_to(int rank, int ranks, Topology topology) {
  std::vector<int> senders;
  for (int other = 0; other < ranks; ++other) {
    if (sends(other, rank, ranks, topology)) senders.push_back(other);
  }
  return senders;
}

}  // namespace atta
