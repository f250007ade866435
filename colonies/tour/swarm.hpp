#pragma once

#include <optional>
#include <span>
#include <vector>

#include "colonies/tour/ant_walker.hpp"
#include "colonies/tour/deposit_rule.hpp"
#include "colonies/tour/local_search.hpp"
#include "colonies/tour/podium.hpp"
#include "colonies/tour/tally.hpp"

namespace atta::tour {

/// τ ← kept · τ + amount
struct Reinforcement {
  float kept = 1;
  float amount = 0;
};

/// One iteration's ants.
struct Sortie {
  std::int64_t iteration = 0;
  /// If set, every ant lays this on its finished tour.
  std::optional<DepositRule> deposit;
  /// If set, the ants walk one after another, and each does this to its arcs before the next.
  std::optional<Reinforcement> wear;
};

struct Harvest {
  int ants = 0;                ///< all, unless the deadline passed; never 0
  std::vector<Finisher> best;  ///< as many as the colony keeps
};

/// The ants and trails of the papers' algorithms. The rules that say what is laid, and when, are
/// the colony's.
class Swarm {
 public:
  /// The survey must outlive this. `nearest` serves ants whose candidates are all visited.
  Swarm(const Survey& survey, const Parameters& resolved, Attraction attraction,
        NeighbourLists nearest);
  Swarm(const Swarm&) = delete;
  Swarm& operator=(const Swarm&) = delete;

  const Trails& trails() const { return attraction_.trails(); }
  Trails& trails() { return attraction_.trails(); }
  /// Lets the ants see the trails as they now are.
  void refresh() { attraction_.refresh(parameters_.threads); }

  /// Builds the ants' tours, each followed by local search if that is on.
  Harvest forage(const Sortie& sortie, const Deadline& deadline);

  /// On the arcs of one tour.
  void reinforce(std::span<const int> order, Reinforcement change);

 private:
  struct alignas(64) Worker {
    AntWalker walker;
    LocalSearch search;
    Podium podium;
    std::vector<Ant> ants;
    int built = 0;
  };

  Guide guide() const;
  void walk_abreast(const Sortie& sortie, const Deadline& deadline);
  void walk_in_turn(const Sortie& sortie, const Deadline& deadline);
  void finish(Ant& ant, int index, int thread, const Sortie& sortie, const Deadline& deadline);

  const Survey* survey_;
  Parameters parameters_;
  Attraction attraction_;
  NeighbourLists nearest_;
  std::vector<Worker> workers_;
  std::optional<Tally> tally_;
};

}  // namespace atta::tour
