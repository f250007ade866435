#pragma once

#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/moves/reversal_costs.hpp"

namespace atta::tour {

/// A nearly symmetric instance as the Graph of move_finders.hpp, for one tour. Moves are sought as
/// if costs were symmetric, with mean lengths for new edges, and then costed exactly.
class ReversingGraph {
 public:
  /// The costs must follow the tour.
  ReversingGraph(const Preprocessing& preprocessing, const Tour& tour, ReversalCosts& costs)
      : metric_(&preprocessing.metric()),
        lists_(&preprocessing.candidate_lists()),
        lengths_(preprocessing.two_way_lengths()),
        tour_(&tour),
        costs_(&costs) {}

  static constexpr bool symmetric() { return true; }
  Length length(int a, int b) const {
    const int ahead = tour_->steps(a, b);
    if (ahead == 1) return costs_->arc(a, b).forth;
    if (ahead == tour_->size() - 1) return costs_->arc(b, a).forth;
    return (*metric_)(a, b);
  }
  int width() const { return lists_->width(); }
  int candidate(int node, int slot) const { return lists_->of(node)[slot]; }
  Length candidate_length(int node, int slot) const { return lengths_->mean(node, slot); }

  Length exact_gain(const Reconnection& plan, int cuts) const {
    const int n = tour_->size();
    const auto at = [&](int offset) { return tour_->order()[(plan.first + offset + n) % n]; };
    int end = at(-1);
    Length gain = costs_->arc(end, at(0)).forth;
    for (const auto [offset, count, reversed] : std::span(plan.pieces).first(cuts - 1)) {
      const int first = at(offset);
      const int last = at(offset + count - 1);
      gain += costs_->arc(last, at(offset + count)).forth -
              (*lengths_)(end, reversed ? last : first).forth;
      if (reversed) gain -= costs_->of_stretch(tour_->position(first), count);
      end = reversed ? first : last;
    }
    return gain - (*lengths_)(end, at(plan.count)).forth;
  }

 private:
  const Metric* metric_;
  const NeighbourLists* lists_;
  const TwoWayLengths* lengths_;
  const Tour* tour_;
  ReversalCosts* costs_;
};

}  // namespace atta::tour
