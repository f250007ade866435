#include "colonies/tour/bounds/subtour_branching.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "colonies/tour/bounds/cycles.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

using Tuning = SubtourBranchingTuning;

/// It works on the few cheapest arcs of each node. All lengths are reduced by the assignment's
/// duals, so that of a tour is its excess over the assignment's bound.
class SubtourSearch {
 public:
  SubtourSearch(const Metric& metric, const Relaxation& assignment, const Deadline& deadline)
      : deadline_(deadline),
        n_(metric.size()),
        best_(assignment.tour),
        best_length_(metric.tour_length(best_) - *assignment.bound),
        least_unlisted_(best_length_),
        work_left_(Tuning::work(n_)),
        is_kept_(n_),
        reached_from_(n_) {
    for (int from = 0; from < n_; ++from) list_arcs(metric, assignment, from);
    Branch root{std::vector<Length>(n_), std::vector<Length>(n_), assignment.successors,
                std::vector<int>(n_)};
    for (int from = 0; from < n_; ++from) root.predecessor[root.successor[from]] = from;
    explore(root, 0);
  }

  const std::vector<int>& best() const { return best_; }
  Length bound() const { return is_complete_ ? std::min(best_length_, least_unlisted_) : 0; }

 private:
  struct Arc {
    Length length = 0;
    int to = 0;
    bool is_dropped = false;
  };
  /// A cheapest assignment among the arcs that the branch allows, with its duals.
  struct Branch {
    std::vector<Length> row_dual;
    std::vector<Length> column_dual;
    std::vector<int> successor;
    std::vector<int> predecessor;
    Length length = 0;
  };

  void list_arcs(const Metric& metric, const Relaxation& assignment, int from) {
    std::vector<Arc> own;
    for (int to = 0; to < n_; ++to) {
      if (to == from) continue;
      const Length length = metric(from, to) + assignment.leave[from] + assignment.enter[to];
      if (length < best_length_) own.push_back({length, to});
    }
    const int listed = std::min(Tuning::kArcs, static_cast<int>(own.size()));
    const auto end = own.begin() + listed;
    std::ranges::partial_sort(own, end, {},
                              [](const Arc& arc) { return std::pair(arc.length, arc.to); });
    if (end != own.end()) least_unlisted_ = std::min(least_unlisted_, own[listed - 1].length);
    arcs_.emplace_back(own.begin(), end);
  }

  /// The nodes whose arcs may be dropped, of the subtour with the fewest.
  std::vector<int> to_branch_on(const Branch& branch, std::vector<std::vector<int>> cycles) const {
    for (std::vector<int>& cycle : cycles)
      std::erase_if(cycle, [&](int node) { return is_kept_[branch.successor[node]]; });
    return *std::ranges::min_element(cycles, {}, &std::vector<int>::size);
  }

  void explore(const Branch& branch, int depth) {
    std::vector<std::vector<int>> cycles = cycles_of(branch.successor);
    work_left_ -= n_;
    if (cycles.size() == 1) {
      best_ = std::move(cycles.front());
      best_length_ = branch.length;
      return;
    }
    const std::vector<int> nodes = to_branch_on(branch, std::move(cycles));
    const auto keep_first = [&](int count) {
      for (int place = 0; place < std::ssize(nodes); ++place)
        is_kept_[branch.successor[nodes[place]]] = place < count;
    };
    std::vector<std::pair<Length, int>> children;
    for (int place = 0; place < std::ssize(nodes) && may_go_on(depth); ++place) {
      keep_first(place);
      children.emplace_back(branch.length + reroute(branch, nodes[place]), place);
    }
    std::ranges::sort(children);
    for (const auto& [length, place] : children) {
      if (length >= best_length_ || !may_go_on(depth)) break;
      const int node = nodes[place];
      keep_first(place);
      mark_dropped(node, branch.successor[node], true);
      explore(rerouted(branch, node), depth + 1);
      mark_dropped(node, branch.successor[node], false);
    }
    keep_first(0);
  }

  bool may_go_on(int depth) {
    if (work_left_ > 0 && depth < Tuning::kDeepest && !deadline_.expired()) return true;
    is_complete_ = false;
    return false;
  }

  void mark_dropped(int from, int to, bool is_dropped) {
    for (Arc& arc : arcs_[from]) {
      if (arc.to == to) arc.is_dropped = is_dropped;
    }
  }

  /// What it adds to give the node another successor, by a shortest augmenting path. The search
  /// ends at the amount that would leave no gain.
  Length reroute(const Branch& branch, int node) {
    const int freed = branch.successor[node];
    distance_.assign(n_, best_length_ - branch.length);
    work_left_ -= n_ / 16;
    using Entry = std::pair<Length, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto scan = [&](int row, Length radius) {
      for (const Arc& arc : arcs_[row]) {
        const Length distance =
            radius + arc.length - branch.row_dual[row] - branch.column_dual[arc.to];
        if (distance >= std::min(distance_[arc.to], distance_[freed]) || arc.is_dropped ||
            is_kept_[arc.to] || arc.to == branch.successor[row])
          continue;
        distance_[arc.to] = distance;
        reached_from_[arc.to] = row;
        queue.emplace(distance, arc.to);
      }
      work_left_ -= std::ssize(arcs_[row]);
    };
    scan(node, 0);
    while (!queue.empty() && queue.top().first < distance_[freed]) {
      const auto [radius, column] = queue.top();
      queue.pop();
      if (radius == distance_[column]) scan(branch.predecessor[column], radius);
    }
    return distance_[freed];
  }

  /// For a node whose rerouting leaves a gain.
  Branch rerouted(const Branch& parent, int node) {
    const Length radius = reroute(parent, node);
    Branch child = parent;
    child.length += radius;
    child.row_dual[node] += radius;
    for (int column = 0; column < n_; ++column) {
      const Length slack = std::max<Length>(0, radius - distance_[column]);
      child.column_dual[column] -= slack;
      child.row_dual[parent.predecessor[column]] += slack;
    }
    for (int column = parent.successor[node], row = -1; row != node;
         column = parent.successor[row]) {
      row = reached_from_[column];
      child.successor[row] = column;
      child.predecessor[column] = row;
    }
    return child;
  }

  const Deadline& deadline_;
  int n_;
  std::vector<int> best_;
  Length best_length_;
  Length least_unlisted_;
  std::int64_t work_left_;
  bool is_complete_ = true;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<bool> is_kept_;  ///< the arc into each node
  std::vector<Length> distance_;
  std::vector<int> reached_from_;
};

}  // namespace

BoundedTour branch_on_subtours(const Metric& metric, const Relaxation& assignment,
                               const Deadline& deadline) {
  if (std::ssize(cycles_of(assignment.successors)) > Tuning::most_cycles(metric.size()) ||
      deadline.expired())
    return {assignment.tour, *assignment.bound};
  const SubtourSearch search(metric, assignment, deadline);
  return {search.best(), *assignment.bound + search.bound()};
}

}  // namespace atta::tour
