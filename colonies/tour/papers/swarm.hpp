#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/papers/best_tours.hpp"
#include "colonies/tour/papers/deposit_rule.hpp"
#include "colonies/trails/trail_store.hpp"

namespace atta::tour {

/// One iteration's ants.
struct Batch {
  std::int64_t iteration = 0;
  int ants = 1;
  int places = 1;  ///< how many of the best distinct tours come back
  /// If set, every ant lays this on its finished tour.
  std::optional<DepositRule> deposit;
  /// If set, the ants walk one after another, and each does this to its arcs before the next.
  std::optional<Reinforcement> local_update;
};

struct BatchResult {
  int ants = 0;  ///< all, unless the deadline passed; never 0
  std::vector<RankedTour> best;
};

/// Ants that build whole tours, and their trails, on the CPU or a GPU. The rules that say what is
/// laid, and when, are the colony's.
class Swarm {
 public:
  virtual ~Swarm() = default;

  virtual TrailStore& trails() = 0;

  /// Builds the ants' tours, each followed by local search if that is on.
  virtual BatchResult construct(const Batch& batch, const Deadline& deadline) = 0;

  /// On the arcs of one tour.
  virtual void reinforce(std::span<const int> order, Reinforcement change) = 0;
};

struct SwarmPlan {
  const Preprocessing& preprocessing;  ///< must outlive the swarm
  Parameters resolved;
  Attraction attraction;
  NeighbourLists nearest;  ///< for ants whose candidates are all visited
  bool deposits = false;   ///< whether any batch will have a deposit
};

std::unique_ptr<Swarm> make_host_swarm(SwarmPlan&& plan);

}  // namespace atta::tour
