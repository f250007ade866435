#include "colonies/tour/bounds/arborescence.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace atta::tour {

void SparseDigraph::add(std::span<const Edge> arcs) {
  const auto by_head = [](Edge x, Edge y) { return std::pair(x.b, x.a) < std::pair(y.b, y.a); };
  const auto known = std::ssize(arcs_);
  arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
  std::sort(arcs_.begin() + known, arcs_.end(), by_head);
  std::inplace_merge(arcs_.begin(), arcs_.begin() + known, arcs_.end(), by_head);
  arcs_.erase(std::unique(arcs_.begin(), arcs_.end()), arcs_.end());
  lengths_.clear();
  first_arcs_.assign(metric_->size() + 1, 0);
  for (const auto& [from, to] : arcs_) {
    lengths_.push_back((*metric_)(from, to));
    ++first_arcs_[to + 1];
  }
  std::partial_sum(first_arcs_.begin(), first_arcs_.end(), first_arcs_.begin());
}

// Follows cheapest arcs backwards until they come from what node 0 reaches, and contracts each
// cycle that they close on the way.
OneArborescence SparseDigraph::shortest(std::span<const Length> penalties) {
  enum State : std::uint8_t { kUnseen, kOnPath, kReached };
  const int n = metric_->size();
  const std::size_t most_sets = 2 * static_cast<std::size_t>(n);
  penalties_ = penalties;
  sets_.reset(2 * n);
  entries_.resize(n);
  heaps_.resize(most_sets);
  chosen_arcs_.resize(most_sets);
  for (int node = 0; node < n; ++node) {
    const int arc = cheapest_arc_from_outside(node, node);
    entries_[node] = {.key = length(arc), .arc = arc};
    heaps_[node] = node;
  }
  OneArborescence result{.enclosing = std::vector<int>(n, -1), .duals = std::vector<Length>(n)};
  std::vector<State> states(most_sets, kUnseen);
  choose_arc(0, result);
  states[0] = kReached;
  std::vector<int> path;
  for (int start = 1; start < n; ++start) {
    for (int set = sets_.find(start); states[set] != kReached;) {
      if (states[set] == kOnPath) {
        const int cycle = static_cast<int>(result.duals.size());
        result.duals.push_back(0);
        result.enclosing.push_back(-1);
        heaps_[cycle] = -1;
        for (int member = -1; member != set; path.pop_back()) {
          member = path.back();
          result.enclosing[member] = cycle;
          sets_.unite(member, cycle);
          heaps_[cycle] = meld(heaps_[cycle], heaps_[member]);
        }
        set = cycle;
      }
      states[set] = kOnPath;
      path.push_back(set);
      set = choose_arc(set, result);
    }
    for (; !path.empty(); path.pop_back()) states[path.back()] = kReached;
  }
  result.bound = std::accumulate(result.duals.begin(), result.duals.end(), Length{0}) -
                 std::accumulate(penalties.begin(), penalties.end(), Length{0});
  expand(result);
  return result;
}

/// −1 if there is none.
int SparseDigraph::cheapest_arc_from_outside(int node, int set) {
  int cheapest = -1;
  Length least = std::numeric_limits<Length>::max();
  for (int arc = first_arcs_[node]; arc < first_arcs_[node + 1]; ++arc) {
    const Length own = length(arc);
    const bool is_cheaper = own < least && (set == node || sets_.find(arcs_[arc].a) != set);
    cheapest = is_cheaper ? arc : cheapest;
    least = is_cheaper ? own : least;
  }
  return cheapest;
}

void SparseDigraph::shift(int heap, Length amount) {
  if (heap < 0) return;
  entries_[heap].key += amount;
  entries_[heap].pending += amount;
}

int SparseDigraph::meld(int heap, int other) {
  int top = -1;
  int* link = &top;
  while (heap >= 0 && other >= 0) {
    if (entries_[other].key < entries_[heap].key) std::swap(heap, other);
    Entry& entry = entries_[heap];
    shift(entry.left, entry.pending);
    shift(entry.right, std::exchange(entry.pending, 0));
    *link = heap;
    heap = std::exchange(entry.right, entry.left);
    link = &entry.left;
  }
  *link = std::max(heap, other);
  return top;
}

/// Gives the set its cheapest arc and its dual value, and returns the set that the arc comes from.
int SparseDigraph::choose_arc(int set, OneArborescence& result) {
  int& heap = heaps_[set];
  while (sets_.find(arcs_[entries_[heap].arc].a) == set) {
    const int node = heap;
    const Entry stale = entries_[node];
    shift(stale.left, stale.pending);
    shift(stale.right, stale.pending);
    heap = meld(stale.left, stale.right);
    const int arc = cheapest_arc_from_outside(node, set);
    if (arc < 0) continue;
    entries_[node] = {.key = stale.key - length(stale.arc) + length(arc), .arc = arc};
    heap = meld(heap, node);
  }
  chosen_arcs_[set] = entries_[heap].arc;
  result.duals[set] = entries_[heap].key;
  shift(heap, -result.duals[set]);
  return sets_.find(arcs_[chosen_arcs_[set]].a);
}

// A set's arc takes the place of those of all the smaller sets that it enters.
void SparseDigraph::expand(OneArborescence& result) const {
  result.predecessors.resize(metric_->size());
  std::vector<std::uint8_t> is_entered(result.duals.size());
  for (int set = static_cast<int>(result.duals.size()) - 1; set >= 0; --set) {
    if (is_entered[set] != 0) continue;
    const auto [from, to] = arcs_[chosen_arcs_[set]];
    result.predecessors[to] = from;
    for (int inner = to; inner != set; inner = result.enclosing[inner]) is_entered[inner] = 1;
  }
}

}  // namespace atta::tour
