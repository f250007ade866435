#include <algorithm>
#include <utility>

#include "colonies/tour/bounds/arc_pricing.hpp"
#include "colonies/tour/bounds/penalty_ascent.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

void add_listed_arcs(const NeighbourLists& lists, int n, int width, std::vector<Edge>& arcs) {
  for (int from = 0; from < n; ++from) {
    for (const int to : lists.of(from).first(std::min(width, lists.width())))
      arcs.push_back({from, to});
  }
}

/// The nearest arcs both ways, and a tour, without which the ascent could run away.
std::vector<Edge> first_arcs(int n, const Proximity& proximity, const NeighbourLists& nearest,
                             const std::vector<int>& tour, int threads) {
  std::vector<Edge> arcs = proximity.nearest_by_quadrant(threads);
  add_listed_arcs(nearest, n, DirectedHeldKarpTuning::kFirstArcs, arcs);
  for (int node = 0; node < n; ++node) {
    const int next = node + 1 < n ? node + 1 : 0;
    arcs.push_back(tour.empty() ? Edge{node, next} : Edge{tour[node], tour[next]});
  }
  for (std::size_t index = arcs.size(); index-- > 0;)
    arcs.push_back({arcs[index].b, arcs[index].a});
  return arcs;
}

std::vector<int> out_degrees_less_one(const OneArborescence& tree) {
  std::vector<int> excess(tree.predecessors.size(), -1);
  for (const int from : tree.predecessors) ++excess[from];
  return excess;
}

/// The nodes in order if the 1-arborescence is a tour, else nothing.
std::vector<int> as_tour(const OneArborescence& tree) {
  if (std::ranges::max(out_degrees_less_one(tree)) > 0) return {};
  std::vector<int> order(tree.predecessors.size());
  for (std::size_t place = order.size(); --place > 0;)
    order[place] = tree.predecessors[order[(place + 1) % order.size()]];
  return order;
}

std::vector<Edge> arcs_of(const OneArborescence& tree) {
  std::vector<Edge> arcs;
  for (int to = 1; to < std::ssize(tree.predecessors); ++to)
    arcs.push_back({tree.predecessors[to], to});
  return arcs;
}

}  // namespace

Relaxation ascend_directed_held_karp(const Metric& metric, const Proximity& proximity,
                                     const NeighbourLists& nearest, Relaxation start,
                                     const Deadline& deadline, int threads) {
  const int n = metric.size();
  const int stages = HeldKarpTuning::stages(n);
  const std::int64_t pricings = PreprocessingTuning::lookups(metric.has_matrix()) / n / n;
  if (pricings == 0 || deadline.expired()) return start;

  Relaxation result = std::move(start);
  SparseDigraph graph(metric);
  graph.add(first_arcs(n, proximity, nearest, result.tour, threads));
  bool is_solved = false;
  const auto prove = [&](const std::vector<Length>& penalties) {
    const OneArborescence tree = graph.shortest(penalties);
    auto prices = price_arcs(metric, penalties, tree, nearest.width(), deadline, threads);
    if (!prices) return;
    add_listed_arcs(prices->cheapest, n, DirectedHeldKarpTuning::kPricedArcs, prices->missing);
    graph.add(prices->missing);
    if (result.bound && prices->bound < *result.bound) return;
    result.bound = prices->bound;
    result.leave = penalties;
    result.enter.assign(tree.duals.begin(), tree.duals.begin() + n);
    for (Length& potential : result.enter) potential = -potential;
    result.candidate_lists = std::move(prices->cheapest);
    result.reduced_lengths = std::move(prices->reduced_lengths);
    if (std::vector<int> tour = as_tour(tree); !tour.empty()) {
      is_solved = prices->bound == tree.bound;
      if (is_solved) result.tour = std::move(tour);
    }
  };

  std::vector<Length> first = result.bound ? result.leave : std::vector<Length>(n);
  for (Length& penalty : first)
    penalty = std::clamp(penalty, -metric.potential_limit(), metric.potential_limit());
  if (pricings > stages) prove(first);
  PenaltyAscent ascent(metric, arcs_of(graph.shortest(std::vector<Length>(n))), nearest, first);
  const auto relax = [&](const std::vector<Length>& penalties) {
    const OneArborescence tree = graph.shortest(penalties);
    return PenaltyAscent::Slope{tree.bound, out_degrees_less_one(tree)};
  };
  const Deadline ascending = deadline.portion(HeldKarpTuning::kShareForAscent);
  for (int stage = 1; stage <= stages && !is_solved && !ascending.expired(); ++stage) {
    const PenaltyAscent::Summit summit = ascent.climb_stage(relax, ascending);
    // Too few pricings for all stages are spread evenly, and the last stage has one.
    if (ascending.expired() || stage * pricings / stages > (stage - 1) * pricings / stages)
      prove(summit.penalties);
  }
  return result;
}

}  // namespace atta::tour
