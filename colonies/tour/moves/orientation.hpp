#pragma once

#include <cstdint>
#include <vector>

#include "colonies/tour/moves/reversal_costs.hpp"
#include "colonies/tour/moves/subtours.hpp"

namespace atta::tour {

/// The direction in which each subtour of an EAX child runs, for nearly symmetric costs. A node has
/// a link on side 0, where the base has its predecessor, and one on side 1. Each subtour runs its
/// cheaper way.
class Orientation {
 public:
  /// The lengths must outlive this.
  Orientation(const TwoWayLengths& lengths, int nodes)
      : lengths_(&lengths), costs_(lengths, nodes) {}

  void follow(const Tour& base) {
    base_ = &base;
    costs_.follow(base);
  }
  /// Of one of the base's edges, as the base runs.
  Length base_length(Edge edge) {
    return (base_->steps(edge.a, edge.b) == 1 ? costs_.arc(edge.a, edge.b)
                                              : costs_.arc(edge.b, edge.a))
        .forth;
  }

  /// Directs the subtours, whose `links(node)` are given, and returns how much shorter they are
  /// than the base.
  template <class Links>
  Length direct(Subtours& subtours, const Links& links);

  /// The side on which a node of this piece has its successor.
  int forward_side(int piece) const { return is_reversed_[piece] != 0 ? 0 : 1; }
  /// What it would cost to turn a subtour round; not negative.
  Length turning_cost(int subtour) const { return turning_costs_[subtour]; }

  /// Before `inner` is merged into `outer`. `skew` is that of the two new arcs less that of the two
  /// that are cut, as `outer` runs. Returns the gain of then turning the whole round, if that pays.
  Length merge(Subtours& subtours, int inner, bool turns_inner, int outer, Length skew) {
    if (turns_inner) turn(subtours, inner);
    turning_costs_[outer] += turning_costs_[inner] + skew;
    if (turning_costs_[outer] >= 0) return 0;
    turn(subtours, inner);
    turn(subtours, outer);
    return turning_costs_[outer];
  }

 private:
  void turn(Subtours& subtours, int subtour) {
    for (int piece = 0; piece < subtours.pieces(); ++piece)
      is_reversed_[piece] ^= subtours.of_piece(piece) == subtour ? 1 : 0;
    turning_costs_[subtour] = -turning_costs_[subtour];
  }

  const TwoWayLengths* lengths_;
  ReversalCosts costs_;
  const Tour* base_ = nullptr;
  std::vector<std::uint8_t> is_reversed_;  ///< by piece
  std::vector<Length> turning_costs_;      ///< by subtour
};

template <class Links>
Length Orientation::direct(Subtours& subtours, const Links& links) {
  const std::vector<int>& order = base_->order();
  is_reversed_.assign(subtours.pieces(), 0);
  turning_costs_.resize(subtours.pieces());
  Length gain = 0;
  for (int subtour = 0; subtour < subtours.pieces(); ++subtour) {
    if (subtours.of_piece(subtour) != subtour) continue;
    Length turning = 0;
    int piece = subtour;
    do {
      const int first = subtours.first_place(piece);
      const int count = subtours.size_of_piece(piece);
      const int last = order[(first + count - 1) % base_->size()];
      const Length backwards = costs_.of_stretch(first, count);
      const bool reversed = is_reversed_[piece] != 0;
      const int exit = reversed ? order[first] : last;
      const int entry = links(exit)[forward_side(piece)];
      const TwoWayLength joint = (*lengths_)(exit, entry);
      gain += costs_.arc(last, base_->next(last)).forth - joint.forth - (reversed ? backwards : 0);
      turning += joint.skew() + (reversed ? -backwards : backwards);
      piece = subtours.piece_of(entry);
      is_reversed_[piece] = links(entry)[0] == exit ? 0 : 1;
    } while (piece != subtour);
    turning_costs_[subtour] = turning;
    if (turning >= 0) continue;
    gain -= turning;
    turn(subtours, subtour);
  }
  return gain;
}

}  // namespace atta::tour
