#pragma once

#include <array>
#include <span>
#include <vector>

#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/moves/tour_arcs.hpp"
#include "colonies/trails/attraction.hpp"

namespace atta::tour {

struct Ant {
  Random random;
  std::vector<int> order;
  TourArcs arcs;
};

/// How ants get from one node to the next.
struct TransitionRule {
  const Attraction& attraction;
  Selection selection = Selection::kRoulette;
  double greedy_share = 0;
  /// When all its candidates are visited, an ant goes to the nearest open node. These lists are
  /// looked at first, since that is quicker than a search. They are empty, or start with the
  /// candidates.
  const NeighbourLists& nearest;
  const Proximity& proximity;
};

/// Builds whole tours from random first nodes. From node i an ant goes to an unvisited j with a
/// chance in proportion to τ_ij^α·η_ij^β (Nicolescu, Galalae and Voicu 2013, equation 7).
/// One object serves one thread.
class AntWalker {
 public:
  /// So many ants walk in step, to keep the CPU busy while each waits for its next row.
  static constexpr int kAbreast = Decisions::kMost;

  /// Fills in the orders and arcs of up to kAbreast ants. Each depends only on its own
  /// stream.
  void walk(const TransitionRule& transitions, std::span<Ant> ants);

 private:
  void walk_abreast(const TransitionRule& transitions, std::span<Ant> ants);

  std::array<OpenSet, kAbreast> open_;
};

}  // namespace atta::tour
