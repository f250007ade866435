#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "colonies/tour/bounds/penalty_ascent.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/bounds/sparse_graph.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

std::vector<Edge> local_edges(int n, const Proximity& proximity, const NeighbourLists& nearest) {
  std::vector<Edge> edges;
  for (int node = 0; node < n; ++node) {
    for (const int other : nearest.of(node)) edges.push_back({node, other});
    for (const int other : proximity.nearest_by_quadrant(node)) edges.push_back({node, other});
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
    if (!tree) return false;
    graph.add(tree->edges);
    if (!result.bound || tree->bound >= *result.bound) {
      result.bound = tree->bound;
      result.leave = result.enter = penalties;
      result.tour = as_tour(*tree);
    }
    return true;
  };
  if (!prove(result.leave) || deadline.expired()) return result;
  std::vector<Edge> edges = local_edges(n, proximity, nearest);
  for (int left = metric.instance().geometry() ? 0 : HeldKarpTuning::kTreesOfAMatrix;
       left > 0 && !deadline.expired(); --left)
    add_spanning_tree(metric, edges);
  graph.add(edges);

  const int stages = HeldKarpTuning::stages(n);
  const double decay =
      std::pow(HeldKarpTuning::kLastPace, 1.0 / (stages * HeldKarpTuning::kStepsPerStage));
  double pace = 1;
  const Deadline ascending = deadline.portion(HeldKarpTuning::kShareForAscent);
  PenaltyAscent ascent(metric, graph.shortest_one_tree(result.leave).edges, nearest, result.leave);
  for (int stage = 0; stage < stages && result.tour.empty() && !ascending.expired(); ++stage) {
    std::optional<Length> highest;
    std::vector<Length> best_penalties = ascent.penalties();
    for (int taken = 0; taken < HeldKarpTuning::kStepsPerStage && !ascending.expired();
         ++taken, pace *= decay) {
      const OneTree tree = graph.shortest_one_tree(ascent.penalties());
      if (!highest || tree.bound >= *highest) {
        highest = tree.bound;
        best_penalties = ascent.penalties();
      }
      ascent.advance(degrees_less_two(tree), pace);
    }
    prove(best_penalties);
  }
  result.candidate_lists = graph.alpha_nearest(result.leave, nearest.width());
  return result;
}

}  // namespace atta::tour
