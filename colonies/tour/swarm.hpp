#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/tour/ant_walker.hpp"
#include "colonies/tour/local_search.hpp"

namespace atta::tour {

/// The ants and trails of the papers' algorithms. The rules that say what is laid, and when, are
/// the colony's.
class Swarm {
 public:
  /// Sees each finished ant's tour and length, in the ants' order.
  using Observer = std::function<void(std::span<const int>, Length)>;
  /// What an ant lays on its arcs, given its tour's length.
  using Deposit = std::function<float(Length)>;

  /// The survey must outlive this. `nearest` serves ants whose candidates are all visited.
  Swarm(const Survey& survey, const Parameters& resolved, Attraction attraction,
        NeighbourLists nearest);

  const Trails& trails() const { return attraction_.trails(); }
  Trails& trails() { return attraction_.trails(); }
  /// Lets the ants see the trails as they now are.
  void refresh() { attraction_.refresh(parameters_.threads); }

  /// Builds the iteration's ants in parallel, each followed by local search if that is on, and lays
  /// `deposit` if it is set. Returns how many were built: all, unless the deadline passes.
  int forage(std::int64_t iteration, const Deposit& deposit, const Observer& observe,
             const Deadline& deadline);

  /// Likewise, but the ants walk one after another, and each wears its arcs down for the next, by
  /// `reinforce(order, kept, amount)`.
  int forage_in_turn(std::int64_t iteration, float kept, float amount, const Observer& observe,
                     const Deadline& deadline);

  /// τ ← kept · τ + amount, on the arcs of one tour.
  void reinforce(std::span<const int> order, float kept, float amount);

 private:
  struct alignas(64) Worker {
    AntWalker walker;
    LocalSearch search;
  };

  Guide guide() const;
  Length finish(Ant& ant, Worker& worker, const Deadline& deadline) const;
  void note_arcs(int ant);

  const Survey* survey_;
  Parameters parameters_;
  Attraction attraction_;
  NeighbourLists nearest_;
  std::vector<Worker> workers_;
  // One batch of ants; memory does not grow with their number.
  std::vector<Ant> ants_;
  std::vector<Length> lengths_;
  std::vector<UsedTargets> used_;
};

}  // namespace atta::tour
