#include "colonies/tour/bounds/one_tree.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/maths/disjoint_sets.hpp"

namespace atta::tour {
namespace {

constexpr Length kNone = std::numeric_limits<Length>::max();

struct Penalised {
  const Metric& metric;
  std::span<const Length> penalties;

  Length operator()(int a, int b) const { return metric(a, b) + penalties[a] + penalties[b]; }
};

struct Link {
  Length length = kNone;
  Edge edge;
};

/// Prim's algorithm.
bool span_by_scanning(const Penalised& length, const Deadline& deadline, std::vector<Edge>& edges) {
  std::vector<Link> outside;
  for (int node = 2; node < length.metric.size(); ++node) outside.push_back({kNone, {1, node}});
  for (int joined = 1; !outside.empty();) {
    if (outside.size() % 64 == 0 && deadline.expired()) return false;
    Link* nearest = outside.data();
    for (Link& link : outside) {
      const Length through_joined = length(joined, link.edge.b);
      if (through_joined < link.length) link = {through_joined, {joined, link.edge.b}};
      if (link.length < nearest->length) nearest = &link;
    }
    edges.push_back(nearest->edge);
    joined = nearest->edge.b;
    *nearest = outside.back();
    outside.pop_back();
  }
  return true;
}

/// What lets a search skip a cell of the k-d tree.
struct CellSummary {
  Length least_penalty = kNone;
  int component = -1;  ///< of all its nodes, or −1
};

std::vector<CellSummary> summarise(const KdTree& tree, std::span<const Length> penalties,
                                   const std::vector<int>& component) {
  std::vector<CellSummary> summaries(tree.cells().size());
  for (int index = static_cast<int>(summaries.size()) - 1; index >= 0; --index) {
    const KdTree::Cell& cell = tree.cells()[index];
    CellSummary& summary = summaries[index];
    const auto include = [&](const CellSummary& part) {
      const bool first = summary.least_penalty == kNone;
      summary.component = first || summary.component == part.component ? part.component : -1;
      summary.least_penalty = std::min(summary.least_penalty, part.least_penalty);
    };
    if (cell.children != 0) {
      include(summaries[cell.children]);
      include(summaries[cell.children + 1]);
      continue;
    }
    for (int place = cell.first; place < cell.last; ++place) {
      include({penalties[tree.nodes()[place]], component[tree.nodes()[place]]});
    }
  }
  return summaries;
}

/// Borůvka's algorithm. Among equal lengths any choice serves: the edges that would close a cycle
/// all have the same length, and one of them is left out.
bool span_by_tree(const Penalised& length, const KdTree& tree, int threads,
                  const Deadline& deadline, std::vector<Edge>& edges) {
  const int n = length.metric.size();
  DisjointSets sets(n);
  std::vector<int> component(n);
  // No edge from the node out of its component is shorter, and components only grow.
  std::vector<Length> least_exits(n, std::numeric_limits<Length>::min());
  while (static_cast<int>(edges.size()) < n - 2) {
    for (int node = 0; node < n; ++node) component[node] = sets.find(node);
    const auto summaries = summarise(tree, length.penalties, component);
    std::vector<Link> exits(n);
    const auto shorten_exit = [&](int from) {
      Link& exit = exits[component[from]];
      if (least_exits[from] >= exit.length) return;
      tree.search(
          from,
          [&](int cell, double least) {
            const Length ends = length.penalties[from] + summaries[cell].least_penalty;
            return summaries[cell].component == component[from] ||
                   length.metric.scaled(least) + ends >= exit.length;
          },
          [&](int to) {
            if (to == 0 || component[to] == component[from]) return;
            const Length candidate = length(from, to);
            if (candidate < exit.length) exit = {candidate, {from, to}};
          });
      least_exits[from] = exit.length;
    };
    // A component belongs to one thread, so their number changes nothing.
    parallel_for(threads, threads, [&](int share, int /*thread*/) {
      int searched = 0;
      for (const int from : tree.nodes()) {
        if (from == 0 || component[from] * std::int64_t{threads} / n != share) continue;
        if (++searched % 256 == 0 && deadline.expired()) return;
        shorten_exit(from);
      }
    });
    if (n > 256 && deadline.expired()) return false;
    for (const Link& exit : exits) {
      if (exit.length != kNone && sets.unite(exit.edge.a, exit.edge.b)) edges.push_back(exit.edge);
    }
  }
  return true;
}

}  // namespace

std::optional<OneTree> shortest_one_tree(const Metric& metric, const KdTree* tree,
                                         std::span<const Length> penalties,
                                         const Deadline& deadline, int threads) {
  const Penalised length{metric, penalties};
  OneTree result;
  if (!(tree != nullptr ? span_by_tree(length, *tree, threads, deadline, result.edges)
                        : span_by_scanning(length, deadline, result.edges))) {
    return std::nullopt;
  }
  std::vector<std::pair<Length, int>> from_zero;
  for (int node = 1; node < metric.size(); ++node) from_zero.emplace_back(length(0, node), node);
  std::partial_sort(from_zero.begin(), from_zero.begin() + 2, from_zero.end());
  result.edges.push_back({0, from_zero[0].second});
  result.edges.push_back({0, from_zero[1].second});

  for (const Edge& edge : result.edges) result.bound += length(edge.a, edge.b);
  result.bound -= 2 * std::accumulate(penalties.begin(), penalties.end(), Length{0});
  return result;
}

}  // namespace atta::tour
