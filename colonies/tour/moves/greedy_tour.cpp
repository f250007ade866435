#include "colonies/tour/moves/greedy_tour.hpp"

#include <algorithm>
#include <utility>

#include "colonies/maths/disjoint_sets.hpp"

namespace atta::tour {
namespace {

/// A node's neighbours, or −1. For asymmetric costs, the one before it and the one after.
using FragmentLinks = std::array<int, 2>;

std::vector<FragmentLinks> greedy_fragments(const Preprocessing& preprocessing) {
  const NeighbourLists& lists = preprocessing.candidate_lists();
  const bool symmetric = preprocessing.metric().symmetric();
  std::vector<std::pair<Length, int>> arcs;
  for (const Length length : preprocessing.candidate_lengths())
    arcs.emplace_back(length, static_cast<int>(arcs.size()));
  std::ranges::sort(arcs);
  std::vector<FragmentLinks> links(preprocessing.size(), {-1, -1});
  DisjointSets fragments(preprocessing.size());
  for (const auto& [length, cell] : arcs) {
    const int from = cell / lists.width();
    const int to = lists.all()[cell];
    int& leaving = links[from][symmetric && links[from][0] < 0 ? 0 : 1];
    int& arriving = links[to][symmetric && links[to][0] >= 0 ? 1 : 0];
    if (leaving >= 0 || arriving >= 0 || !fragments.unite(from, to)) continue;
    leaving = to;
    arriving = from;
  }
  return links;
}

}  // namespace

Tour greedy_tour(const Preprocessing& preprocessing) {
  const int n = preprocessing.size();
  const std::vector<FragmentLinks> links = greedy_fragments(preprocessing);
  OpenSet entrances;
  entrances.reset(n);
  int entrances_left = n;
  const auto close = [&](int node) {
    entrances_left -= entrances.contains(node) ? 1 : 0;
    entrances.close(node);
  };
  int node = 0;
  for (int other = 0; other < n; ++other) {
    if (links[other][preprocessing.metric().symmetric() ? 1 : 0] >= 0) {
      close(other);
    } else {
      node = other;
    }
  }
  std::vector<int> order;
  while (true) {
    for (int previous = -1; node >= 0;) {
      order.push_back(node);
      close(node);
      const int next = links[node][0] + links[node][1] - previous;
      previous = std::exchange(node, next);
    }
    if (entrances_left == 0) return {std::move(order), preprocessing.metric()};
    node = preprocessing.proximity().nearest_open(order.back(), entrances, entrances_left);
  }
}

}  // namespace atta::tour
