#pragma once

#include <vector>

#include "colonies/tour/model/tour.hpp"
#include "colonies/tour/model/two_way_lengths.hpp"

namespace atta::tour {

/// What it costs to run stretches of an asymmetric tour backwards, from prefix sums. One object
/// serves one thread.
class ReversalCosts {
 public:
  /// The lengths must outlive this.
  ReversalCosts(const TwoWayLengths& lengths, int nodes)
      : lengths_(&lengths), arcs_(nodes), sums_(nodes + 1) {}

  /// Call this again whenever the tour has changed.
  void follow(const Tour& tour) {
    tour_ = &tour;
    has_sums_ = false;
  }

  /// Of the tour's arc from this node to its next.
  TwoWayLength arc(int from, int next) {
    KnownArc& known = arcs_[from];
    if (known.to != next) known = {(*lengths_)(from, next), next};
    return known.length;
  }

  /// Of the arcs between so many nodes from a place on, round the end.
  Length of_stretch(int first, int count);

 private:
  /// The last that was asked for. Tours change little, and those of a population are alike.
  struct KnownArc {
    TwoWayLength length;
    int to = -1;
  };

  Length skew_at(int place);

  const TwoWayLengths* lengths_;
  const Tour* tour_ = nullptr;
  std::vector<KnownArc> arcs_;  ///< by tail
  std::vector<Length> sums_;    ///< of the skews before each place
  bool has_sums_ = false;
};

}  // namespace atta::tour
