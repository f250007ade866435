#include <algorithm>
#include <numeric>
#include <utility>

#include "colonies/tour/bounds/penalty_ascent.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/bounds/sparse_graph.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

std::vector<Edge> local_edges(int n, const Proximity& proximity, const NeighbourLists& nearest,
                              int threads) {
  std::vector<Edge> edges = proximity.nearest_by_quadrant(threads);
  for (int node = 0; node < n; ++node) {
    for (const int other : nearest.of(node)) edges.push_back({node, other});
  }
  return edges;
}

/// A shortest spanning tree without the edges that are already there, by Prim's algorithm.
///
/// A matrix has no quadrants, so its nearest arcs stay within clusters. The ascent would then run
/// away, on a graph that has no tour. Each such tree adds a further way out of every cluster.
void add_spanning_tree(const Metric& metric, std::vector<Edge>& edges) {
  constexpr Length kNone = std::numeric_limits<Length>::max();
  const int n = metric.size();
  std::vector<std::vector<int>> linked(n);
  for (const auto& [a, b] : edges) {
    linked[a].push_back(b);
    linked[b].push_back(a);
  }
  std::vector<int> linked_to(n, -1);
  std::vector<std::pair<Length, int>> reach(n, {kNone, 0});
  std::vector<int> outside(n - 1);
  std::iota(outside.begin(), outside.end(), 1);
  for (int last = 0; !outside.empty();) {
    for (const int other : linked[last]) linked_to[other] = last;
    int* nearest = outside.data();
    for (int& other : outside) {
      if (linked_to[other] != last)
        reach[other] = std::min(reach[other], {metric(last, other), last});
      if (reach[other] < reach[*nearest]) nearest = &other;
    }
    last = std::exchange(*nearest, outside.back());
    outside.pop_back();
    if (reach[last].first != kNone) edges.push_back({reach[last].second, last});
  }
}

/// From each node to the one that half of all are nearer than, a quarter, and so on. So every node
/// of a cluster has some way out, and not just the few on its rim.
std::vector<Edge> far_edges(const Metric& metric, const Deadline& deadline) {
  constexpr int kLeastRank = 16;
  const int n = metric.size();
  std::vector<Edge> edges;
  std::vector<std::pair<Length, int>> row;
  for (int from = 0; from < n && !deadline.expired(); ++from) {
    row.clear();
    for (int to = 0; to < n; ++to) {
      if (to != from) row.emplace_back(metric(from, to), to);
    }
    for (int rank = n / 2; rank >= kLeastRank; rank /= 2) {
      std::ranges::nth_element(row, row.begin() + rank);
      edges.push_back({from, row[rank].second});
      row.resize(rank);
    }
  }
  return edges;
}

std::vector<int> degrees_less_two(const OneTree& tree) {
  std::vector<int> excess(tree.edges.size(), -2);
  for (const auto& [a, b] : tree.edges) {
    ++excess[a];
    ++excess[b];
  }
  return excess;
}

/// The nodes in order if the 1-tree is a tour, else nothing.
std::vector<int> as_tour(const OneTree& tree) {
  const auto excess = degrees_less_two(tree);
  if (std::any_of(excess.begin(), excess.end(), [](int degree) { return degree != 0; })) return {};
  std::vector<int> both_neighbours(tree.edges.size(), 0);
  int previous = 0;
  for (const auto& [a, b] : tree.edges) {
    both_neighbours[a] ^= b;
    both_neighbours[b] ^= a;
    if (a == 0) previous = b;
  }
  std::vector<int> order{0};
  while (order.size() < tree.edges.size()) {
    order.push_back(both_neighbours[order.back()] ^ std::exchange(previous, order.back()));
  }
  return order;
}

}  // namespace

Relaxation ascend_held_karp(const Metric& metric, const Proximity& proximity,
                            const NeighbourLists& nearest, const Deadline& deadline, int threads) {
  const int n = metric.size();
  Relaxation result;
  result.leave = result.enter = std::vector<Length>(n, 0);
  if (deadline.expired()) return result;

  SparseGraph graph(metric);
  // Only a 1-tree over all edges is a bound. It also shows the sparse graph what it lacks.
  const auto prove = [&](const std::vector<Length>& penalties) {
    const auto tree = shortest_one_tree(metric, proximity.tree(), penalties, deadline, threads);
    if (!tree) return std::optional<Length>();
    graph.add(tree->edges);
    if (!result.bound || tree->bound >= *result.bound) {
      result.bound = tree->bound;
      result.leave = result.enter = penalties;
      result.tour = as_tour(*tree);
    }
    return std::optional(tree->bound);
  };
  if (!prove(result.leave) || deadline.expired()) return result;
  std::vector<Edge> edges = local_edges(n, proximity, nearest, threads);
  for (int left = metric.instance().geometry() ? 0 : HeldKarpTuning::kTreesOfAMatrix;
       left > 0 && !deadline.expired(); --left)
    add_spanning_tree(metric, edges);
  graph.add(edges);

  const Deadline ascending = deadline.portion(HeldKarpTuning::kShareForAscent);
  const auto relax = [&](const std::vector<Length>& penalties) {
    const OneTree tree = graph.shortest_one_tree(penalties);
    return PenaltyAscent::Slope{tree.bound, degrees_less_two(tree)};
  };
  // A graph that lacks edges between far clusters lures the penalties away. Once a proof has added
  // those edges, steps may be too small to come back.
  const Length unpenalised = *result.bound;
  const auto ascends_soundly = [&] {
    if (ascending.expired()) return true;
    const std::vector<Length> none(n);
    PenaltyAscent ascent(metric, graph.shortest_one_tree(none).edges, nearest, none);
    Length largest_lure = 0;
    for (int left = HeldKarpTuning::stages(n);
         left > 0 && result.tour.empty() && !ascending.expired(); --left) {
      const PenaltyAscent::Summit summit = ascent.climb_stage(relax, ascending);
      if (const auto proved = prove(summit.penalties))
        largest_lure = std::max(largest_lure, summit.bound - *proved);
    }
    return largest_lure <= *result.bound - unpenalised || !result.tour.empty();
  };
  bool is_sound = ascends_soundly();
  result.candidate_lists = graph.alpha_nearest(result.leave, nearest.width());
  if (!is_sound && metric.has_matrix()) graph.add(far_edges(metric, ascending));
  for (int left = HeldKarpTuning::kMostRepeats; left > 0 && !is_sound; --left)
    is_sound = ascends_soundly();
  return result;
}

}  // namespace atta::tour
