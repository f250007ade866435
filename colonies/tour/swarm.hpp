#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "colonies/core/trail_store.hpp"
#include "colonies/tour/deposit_rule.hpp"
#include "colonies/tour/podium.hpp"
#include "colonies/tour/survey.hpp"

namespace atta::tour {

/// One iteration's ants.
struct Sortie {
  std::int64_t iteration = 0;
  int ants = 1;
  int places = 1;  ///< how many of the best distinct tours come back
  /// If set, every ant lays this on its finished tour.
  std::optional<DepositRule> deposit;
  /// If set, the ants walk one after another, and each does this to its arcs before the next.
  std::optional<Reinforcement> wear;
};

struct Harvest {
  int ants = 0;  ///< all, unless the deadline passed; never 0
  std::vector<Finisher> best;
};

/// Ants that build whole tours, and their trails, on the CPU or a GPU. The rules that say what is
/// laid, and when, are the colony's.
class Swarm {
 public:
  virtual ~Swarm() = default;

  virtual TrailStore& trails() = 0;

  /// Builds the ants' tours, each followed by local search if that is on.
  virtual Harvest forage(const Sortie& sortie, const Deadline& deadline) = 0;

  /// On the arcs of one tour.
  virtual void reinforce(std::span<const int> order, Reinforcement change) = 0;
};

struct SwarmPlan {
  const Survey& survey;  ///< must outlive the swarm
  Parameters resolved;
  Attraction attraction;
  NeighbourLists nearest;  ///< for ants whose candidates are all visited
};

std::unique_ptr<Swarm> make_host_swarm(SwarmPlan&& plan);

}  // namespace atta::tour
