#pragma once

#include "colonies/core/elite_set.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/sites/bounds/preprocessing.hpp"
#include "colonies/sites/search/diving_ant.hpp"
#include "colonies/sites/search/neighbourhood.hpp"
#include "colonies/sites/search/swapping_ant.hpp"
#include "colonies/siting/population.hpp"

namespace atta::sites {

using Individual = Population<Solution>::Individual;

/// What an ant brings back: new sites for some of an individual's customers, or for a first plan,
/// all.
struct Proposal {
  double saving = 0;
  std::vector<int> customers;
  DiveResult result;
  int individual = -1;  ///< −1 if no ant was sent
  bool from_device = false;
};

/// The host's diving, swapping and partitioning ants. Calls with different `thread`s may run side
/// by side. The caller sets a proposal's individual.
class AntTeam {
 public:
  /// Both must outlive this.
  AntTeam(const Preprocessing& preprocessing, const Parameters& resolved);

  /// Before an iteration's ants. `site_trails` has τ^α of each site.
  void prepare(std::int64_t iteration, std::vector<double> site_trails, const EliteSet& elite);
  /// How much each site is worth a try while it is closed.
  const std::vector<double>& site_weights() const { return site_weights_; }

  /// A plan for the whole network. An `urgent` one is worth passing the deadline for, and a
  /// `rough` one gets no local search.
  Proposal build(bool urgent, bool rough, int thread, Random& random, const Deadline& deadline);
  /// A whole plan with at least one site fewer. With stock, that can need customers of like
  /// variance brought together all over the network, which no neighbourhood does.
  Proposal build_with_fewer_sites(const Individual& individual, int thread, Random& random,
                                  const Deadline& deadline);
  /// Whether the relaxation gives that a chance.
  bool may_do_with_fewer_sites(const Individual& individual) const;
  /// For an individual with a plan.
  Proposal improve(const Individual& individual, int thread, Random& random,
                   const Deadline& deadline);

 private:
  const Network& network() const { return *preprocessing_->network; }
  int open_count(const Individual& individual) const;
  Dive whole_dive() const;
  bool may_partition(const Individual& individual) const;
  Proposal dive(const Individual& individual, DivingAnt& ant, Random& random,
                const Deadline& deadline) const;
  Proposal swap_sites(const Individual& individual, SwappingAnt& ant, Random& random,
                      const Deadline& deadline) const;
  Proposal partition(const Individual& individual, Random& random, const Deadline& deadline) const;
  template <class Solver>
  Proposal replan(const Individual& individual, const Neighbourhood& neighbourhood,
                  const Solver& solve) const;

  const Preprocessing* preprocessing_;
  const Parameters* parameters_;
  std::vector<DivingAnt> divers_;  ///< these two by thread
  std::vector<SwappingAnt> swappers_;
  std::optional<RankedLanes> ranked_lanes_;  ///< if capacities never bind
  std::int64_t iteration_ = 0;
  std::vector<double> site_trails_;
  std::vector<double> site_weights_;
};

}  // namespace atta::sites
