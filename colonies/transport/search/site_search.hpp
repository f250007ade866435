#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/siting/population.hpp"
#include "colonies/transport/bounds/branch_and_bound.hpp"
#include "colonies/transport/search/site_ant.hpp"

namespace atta::transport {

/// The search over sets of sites: large neighbourhood search (Shaw 1998) on a few plans, beside
/// branch and bound. Each ant frees some sites of one plan and chooses among them anew.
class SiteSearch {
 public:
  /// Both must outlive this.
  SiteSearch(const Preprocessing& preprocessing, const Parameters& resolved);

  struct Round {
    std::vector<SitedFlows> found;
    int ants = 0;
  };

  /// `trails` is τ^α of each site, and `best_cost` that of the best plan known.
  Round run(std::int64_t iteration, std::span<const double> trails, double best_cost,
            const Deadline& deadline);
  /// Costs a set of sites as an ant would, and keeps it if it is good. Returns that plan.
  SitedFlows offer(const std::vector<Status>& statuses, std::int64_t iteration);

  const BranchAndBound& branch_and_bound() const { return branch_and_bound_; }
  /// The best distinct sets that ants have costed, cheapest first.
  const std::vector<SitedFlows>& leaders() const { return leaders_; }
  /// The flows of the plans being improved, the best of them twice.
  std::vector<const Flows*> plans() const;
  /// Rounds since `leaders` got a new first.
  int idle_rounds() const { return idle_rounds_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& population_& leaders_& branch_and_bound_& idle_rounds_& rounds_;
  }

 private:
  using Individual = Population<SitedFlows>::Individual;
  struct Trip {
    int individual = -1;  ///< −1 if no ant was sent
    SiteProposal proposal;
  };

  void solve_flows();
  int nodes_due(double best_cost) const;
  Trip send_ant(int ant, SiteAnt& worker, Random& random, const Deadline& deadline) const;
  void accept(std::vector<Trip>& trips, Random& random, const Deadline& deadline);
  SitedFlows combine(int individual, const std::vector<Status>& changed, Random& random,
                     const Deadline& deadline);

  void rank(const SitedFlows& plan);

  const Preprocessing* preprocessing_;
  const Network* network_;
  const Parameters* parameters_;
  std::vector<SiteAnt> ants_;  ///< by thread
  BranchAndBound branch_and_bound_;
  Population<SitedFlows> population_;
  /// By individual. They follow from its sites alone, so they need not be saved.
  std::vector<std::optional<NetworkSimplex>> simplexes_;
  std::vector<SitedFlows> leaders_;
  int idle_rounds_ = 0;
  std::int64_t rounds_ = 0;
  std::vector<double> trails_;
  std::vector<double> weights_;
};

}  // namespace atta::transport
