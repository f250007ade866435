#pragma once

#include <span>
#include <vector>

#include "colonies/core/solution.hpp"
#include "colonies/tour/model/k_opt_move.hpp"

namespace atta::tour {

/// What exchanges overwrote, so that they can be undone without a copy of the tour.
class UndoLog {
 public:
  void clear() {
    entries_.clear();
    nodes_.clear();
  }

 private:
  friend class Tour;
  struct Entry {
    int first;
    int count;
    Length gain;
  };
  std::vector<Entry> entries_;
  std::vector<int> nodes_;
};

/// A cycle through all nodes, as an array with its inverse, and its length.
class Tour {
 public:
  Tour() = default;
  Tour(std::vector<int> order, Length length);
  Tour(std::vector<int> order, const Metric& metric);

  bool empty() const { return order_.empty(); }
  int size() const { return static_cast<int>(order_.size()); }
  Length length() const { return length_; }
  const std::vector<int>& order() const { return order_; }
  const std::vector<int>& positions() const { return position_; }
  int position(int node) const { return position_[node]; }
  int next(int node) const { return order_[wrap(position_[node] + 1)]; }
  int previous(int node) const { return order_[wrap(position_[node] + size() - 1)]; }
  /// How many steps lead forward from one node to another.
  int steps(int from, int to) const { return wrap(position_[to] - position_[from] + size()); }
  bool has_arc(int from, int to, bool either_way) const {
    const int ahead = steps(from, to);
    return ahead == 1 || (either_way && ahead == size() - 1);
  }
  /// Sets `nodes` to those whose arc to their next is not in `other`.
  void find_unshared(const Tour& other, bool either_way, std::vector<int>& nodes) const;

  /// Makes the move if it leaves one cycle, and says whether it did. Needs three nodes.
  bool try_move(const KOptMove& move, UndoLog& undo_log);
  /// Takes back everything in the undo log, and clears it.
  void undo(UndoLog& undo_log);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& order_& position_& length_;
  }

 private:
  int wrap(int place) const { return place >= size() ? place - size() : place; }
  void put(int node, int& place) {
    order_[place] = node;
    position_[node] = place;
    place = wrap(place + 1);
  }

  std::vector<int> order_;
  std::vector<int> position_;
  Length length_ = 0;
};

/// The tour as a Solution, costed by the instance: from node 0, and for symmetric costs towards
/// the lower of its neighbours.
Solution to_solution(std::span<const int> order, const Instance& instance);

/// Throws std::invalid_argument if the solution is not a tour of the metric's nodes.
Tour from_solution(const Solution& solution, const Metric& metric);

/// Whether `order` holds each of n nodes once.
bool is_permutation(std::span<const int> order, int n);

}  // namespace atta::tour
