#pragma once

#include <memory>
#include <optional>

#include "colonies/network/moves/neighbourhood.hpp"
#include "colonies/network/search/known_sets.hpp"

namespace atta::network {

/// The kinds of move after the Neighbourhoods, which make new plans: by a dive among some sites, by
/// a search on the cuts, by choosing the gates and assignments anew, and by a SiteSwarm.
enum Rebuilding : std::uint8_t { kSiteDive = kNeighbourhoods, kCutSearch, kGateDive, kSwarm };

/// What one ant is to do. It shares nothing that changes.
struct Errand {
  /// To complete this set of sites; or else without a plan to build one; or else to make a move.
  std::optional<Branch> set;
  Valuation plan;
  int individual = -1;
  int move = -1;
  int size = 1;
  double gap = 0;  ///< the share of the plan's cost within which a neighbourhood is solved
  int turn = 0;    ///< see NeighbourhoodDraw::scope
  KnownSets known;
  std::vector<Status> hint;  ///< if there is one, a swarm starts from this set
  std::shared_ptr<const Appeals> appeals;
  std::vector<double> trails;  ///< τ^α of each site
  std::vector<double> site_weights;
  double beta = 1;
  double seconds = kInfinity;  ///< that a move may take
  Pricer* device = nullptr;    ///< in place of the workshop's own
  bool is_urgent = false;      ///< there is no plan yet
  bool is_in_need = false;     ///< and the quick ways have found none
};

struct ErrandReport {
  Valuation improved;  ///< the errand's plan
  Valuation built;
  SetNews sets;
  bool is_finished = true;  ///< the move was within its limits
};

/// What the errands on one thread work with.
struct Workshop {
  explicit Workshop(const Preprocessing& preprocessing)
      : ant(preprocessing), likeness(preprocessing.profiles) {}

  SiteAnt ant;
  Likeness likeness;
  std::unique_ptr<Pricer> pricer = make_host_pricer();
};

ErrandReport run_errand(const Preprocessing& preprocessing, const Errand& errand,
                        Workshop& workshop, Random& random, const Deadline& deadline);

}  // namespace atta::network
