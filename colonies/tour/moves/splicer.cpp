#include "colonies/tour/moves/splicer.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/maths/disjoint_sets.hpp"

namespace atta::tour {
namespace {

/// A tour as pieces. Cut c has the ends 2c and 2c + 1, before and after it. A piece runs from end
/// 2c + 1 to end 2c + 2.
class Pieces {
 public:
  /// Cuts at those of the changes' removed edges that the tour has. It must stay as it is.
  Pieces(const Tour& tour, std::span<const Change> changes, bool symmetric)
      : tour_(tour), symmetric_(symmetric) {
    for (const Change& change : changes) {
      for (const Edge edge : change.removed) {
        if (tour.has_arc(edge.a, edge.b, symmetric)) cuts_.push_back(place_of(edge));
      }
    }
    std::ranges::sort(cuts_);
    cuts_.erase(std::unique(cuts_.begin(), cuts_.end()), cuts_.end());
    for (int end = 0; end < 2 * std::ssize(cuts_); ++end) mates_.push_back(end ^ 1);
  }

  bool has(Edge edge) const {
    if (!tour_.has_arc(edge.a, edge.b, symmetric_)) return false;
    const int end = 2 * cut_of(edge);
    return mates_[end] == end + 1;
  }

  /// For a change whose removed edges it has. Makes it if that leaves one cycle.
  bool try_change(const Change& change) {
    std::vector<int> ends;
    for (const Edge edge : change.removed) {
      ends.push_back(2 * cut_of(edge));
      ends.push_back(ends.back() + 1);
    }
    auto loose = ends.begin();
    const auto take_end = [&](int node, int side) {
      std::iter_swap(loose, std::find_if(loose, ends.end(), [&](int end) {
                       return node_at(end) == node && (symmetric_ || end % 2 == side);
                     }));
      return *loose++;
    };
    for (const Edge edge : change.added) {
      const int tail = take_end(edge.a, 0);
      const int head = take_end(edge.b, 1);
      mates_[tail] = head;
      mates_[head] = tail;
    }
    std::size_t pieces = 0;
    walk([&](int /*entry*/) { ++pieces; });
    if (pieces == cuts_.size()) return true;
    for (const int end : ends) mates_[end] = end ^ 1;
    return false;
  }

  std::vector<int> order() const {
    std::vector<int> nodes;
    nodes.reserve(tour_.size());
    walk([&](int entry) {
      const bool reversed = entry % 2 == 0;
      const int first = tour_.position(node_at(reversed ? other_end(entry) : entry));
      const int count =
          1 + tour_.steps(tour_.order()[first], node_at(reversed ? entry : other_end(entry)));
      const int unwrapped = std::min(count, tour_.size() - first);
      const auto start = tour_.order().begin();
      nodes.insert(nodes.end(), start + first, start + first + unwrapped);
      nodes.insert(nodes.end(), start, start + (count - unwrapped));
      if (reversed) std::reverse(nodes.end() - count, nodes.end());
    });
    return nodes;
  }

 private:
  int place_of(Edge edge) const {
    return tour_.position(tour_.steps(edge.a, edge.b) == 1 ? edge.a : edge.b);
  }
  int cut_of(Edge edge) const {
    return static_cast<int>(std::ranges::lower_bound(cuts_, place_of(edge)) - cuts_.begin());
  }
  int node_at(int end) const {
    const int before = tour_.order()[cuts_[end / 2]];
    return end % 2 == 0 ? before : tour_.next(before);
  }
  int other_end(int end) const {
    const int last = static_cast<int>(mates_.size()) - 1;
    return end == 0 ? last : end == last ? 0 : ((end - 1) ^ 1) + 1;
  }
  /// Calls `visit` with the end by which each piece of the first one's cycle is entered.
  template <class Visit>
  void walk(const Visit& visit) const {
    int entry = 1;
    do {
      visit(entry);
      entry = mates_[other_end(entry)];
    } while (entry != 1);
  }

  const Tour& tour_;
  bool symmetric_;
  std::vector<int> cuts_;   ///< the positions that they follow, rising
  std::vector<int> mates_;  ///< by end, the end that an edge joins it to
};

/// Without each removed edge that is gone, and all edges that are connected with one.
Change still_possible(Change change, const Pieces& pieces) {
  if (std::ranges::all_of(change.removed, [&](Edge edge) { return pieces.has(edge); }))
    return change;
  std::vector<int> nodes;
  for (const Edge edge : change.removed) nodes.insert(nodes.end(), {edge.a, edge.b});
  std::ranges::sort(nodes);
  const auto index = [&](int node) {
    return static_cast<int>(std::ranges::lower_bound(nodes, node) - nodes.begin());
  };
  const auto spoilt = static_cast<int>(nodes.size());
  DisjointSets sets(spoilt + 1);
  for (const Edge edge : change.added) sets.unite(index(edge.a), index(edge.b));
  for (const Edge edge : change.removed) {
    sets.unite(index(edge.a), index(edge.b));
    if (!pieces.has(edge)) sets.unite(index(edge.a), spoilt);
  }
  const auto is_spoilt = [&](Edge edge) { return sets.find(index(edge.a)) == sets.find(spoilt); };
  std::erase_if(change.removed, is_spoilt);
  std::erase_if(change.added, is_spoilt);
  return change;
}

}  // namespace

Change splice(Tour& tour, std::span<const Change> changes, const Metric& metric) {
  // Trying a change takes time in proportion to the batch, and writing the array to the nodes.
  const auto batch_size = static_cast<std::size_t>(std::sqrt(tour.size() / 8.0)) + 1;
  Change made;
  for (std::size_t first = 0; first < changes.size(); first += batch_size) {
    const auto batch = changes.subspan(first, std::min(batch_size, changes.size() - first));
    Pieces pieces(tour, batch, metric.symmetric());
    const Length before = made.gain;
    for (const Change& found : batch) {
      Change change = still_possible(found, pieces);
      change.gain = 0;
      for (const auto [a, b] : change.removed) change.gain += metric(a, b);
      for (const auto [a, b] : change.added) change.gain -= metric(a, b);
      if (change.gain > 0 && pieces.try_change(change)) made.include(change);
    }
    if (made.gain > before) tour = Tour(pieces.order(), tour.length() - (made.gain - before));
  }
  return made;
}

}  // namespace atta::tour
