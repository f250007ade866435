#include "colonies/tour/bounds/sparse_graph.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

#include "colonies/maths/disjoint_sets.hpp"

namespace atta::tour {
namespace {

constexpr std::uint64_t kNoKey = std::numeric_limits<std::uint64_t>::max();

std::uint64_t key_of(Length length, int edge) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(length));
  const std::uint32_t ordered = length < 0 ? ~bits : bits | 0x80000000U;
  return std::uint64_t{ordered} << 32 | static_cast<std::uint32_t>(edge);
}

int edge_of(std::uint64_t key) { return static_cast<int>(key & 0xffffffffU); }

}  // namespace

void SparseGraph::add(std::span<const Edge> edges) {
  const auto known = static_cast<std::ptrdiff_t>(edges_.size());
  for (const auto& [a, b] : edges) edges_.push_back({std::min(a, b), std::max(a, b)});
  std::sort(edges_.begin() + known, edges_.end());
  std::inplace_merge(edges_.begin(), edges_.begin() + known, edges_.end());
  edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
  lengths_.clear();
  for (const auto& [a, b] : edges_) lengths_.push_back((*metric_)(a, b));
}

// Borůvka's algorithm, which unlike Prim's runs over the edges with next to no branches.
OneTree SparseGraph::shortest_one_tree(std::span<const Length> penalties) {
  OneTree tree;
  tree.edges.reserve(metric_->size());
  tree.bound = -2 * std::accumulate(penalties.begin(), penalties.end(), Length{0});
  const auto take = [&](std::uint64_t key) {
    tree.edges.push_back(edges_[edge_of(key)]);
    tree.bound += length(edge_of(key), penalties);
  };

  int edge = 0;
  std::pair at_zero{kNoKey, kNoKey};
  for (; edges_[edge].a == 0; ++edge) {
    at_zero.second = std::min(at_zero.second, key_of(length(edge, penalties), edge));
    if (at_zero.second < at_zero.first) std::swap(at_zero.first, at_zero.second);
  }
  take(at_zero.first);
  take(at_zero.second);

  std::vector<std::uint64_t> exits(metric_->size(), kNoKey);
  std::size_t live = 0;
  candidates_.resize(edges_.size());
  const auto keep_if_between_components = [&](int a, int b, std::uint64_t key) {
    candidates_[live] = {a, b, key};
    live += a != b ? 1 : 0;
  };
  for (; edge < static_cast<int>(edges_.size()); ++edge) {
    keep_if_between_components(edges_[edge].a, edges_[edge].b,
                               key_of(length(edge, penalties), edge));
  }

  DisjointSets sets(metric_->size());
  std::vector<int> components(metric_->size() - 1);
  std::iota(components.begin(), components.end(), 1);
  std::vector<int> renamed(metric_->size());
  while (live > 0) {
    for (const Candidate& candidate : std::span(candidates_).first(live)) {
      exits[candidate.a] = std::min(exits[candidate.a], candidate.key);
      exits[candidate.b] = std::min(exits[candidate.b], candidate.key);
    }
    for (const int component : components) {
      const std::uint64_t key = std::exchange(exits[component], kNoKey);
      if (sets.unite(edges_[edge_of(key)].a, edges_[edge_of(key)].b)) take(key);
    }
    for (const int component : components) renamed[component] = sets.find(component);
    std::erase_if(components, [&](int component) { return renamed[component] != component; });
    for (const Candidate candidate : std::span(candidates_).first(std::exchange(live, 0))) {
      keep_if_between_components(renamed[candidate.a], renamed[candidate.b], candidate.key);
    }
  }
  return tree;
}

// Kruskal's algorithm without path compression: each link remembers the length at which it was
// made, and the last link on the way between two nodes is the longest tree edge between them.
std::vector<Length> SparseGraph::alpha_values(std::span<const Length> penalties) const {
  std::vector<std::pair<Length, int>> by_length;
  for (int edge = 0; edge < static_cast<int>(edges_.size()); ++edge) {
    by_length.emplace_back(length(edge, penalties), edge);
  }
  std::sort(by_length.begin(), by_length.end());

  constexpr Length kRoot = std::numeric_limits<Length>::max();
  std::vector<int> parent(metric_->size());
  std::vector<int> size(metric_->size(), 1);
  std::vector<Length> linked_at(metric_->size(), kRoot);
  std::vector<Length> alpha(edges_.size(), 0);
  int edges_at_zero = 0;
  Length second_at_zero = 0;
  for (const auto& [edge_length, edge] : by_length) {
    auto [a, b] = edges_[edge];
    if (a == 0) {
      if (++edges_at_zero <= 2) second_at_zero = edge_length;
      alpha[edge] = edge_length - second_at_zero;
      continue;
    }
    Length longest = edge_length;
    while (a != b && std::min(linked_at[a], linked_at[b]) != kRoot) {
      if (linked_at[a] > linked_at[b]) std::swap(a, b);
      longest = linked_at[a];
      a = parent[a];
    }
    if (a == b) {
      alpha[edge] = edge_length - longest;
      continue;
    }
    if (size[a] > size[b]) std::swap(a, b);
    parent[a] = b;
    size[b] += size[a];
    linked_at[a] = edge_length;
  }
  return alpha;
}

NeighbourLists SparseGraph::alpha_nearest(std::span<const Length> penalties, int width) const {
  const std::vector<Length> alpha = alpha_values(penalties);
  std::vector<std::vector<std::tuple<Length, Length, int>>> ranked(metric_->size());
  for (int edge = 0; edge < static_cast<int>(edges_.size()); ++edge) {
    const auto [a, b] = edges_[edge];
    ranked[a].emplace_back(alpha[edge], length(edge, penalties), b);
    ranked[b].emplace_back(alpha[edge], length(edge, penalties), a);
  }
  NeighbourLists lists(metric_->size(), width);
  for (int node = 0; node < metric_->size(); ++node) {
    std::sort(ranked[node].begin(), ranked[node].end());
    for (int slot = 0; slot < width; ++slot) lists.of(node)[slot] = std::get<2>(ranked[node][slot]);
  }
  return lists;
}

}  // namespace atta::tour
