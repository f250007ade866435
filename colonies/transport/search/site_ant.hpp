#pragma once

#include "colonies/core/random.hpp"
#include "colonies/transport/bounds/lagrangian.hpp"
#include "colonies/transport/model/sited_flows.hpp"
#include "colonies/transport/moves/basis_format.hpp"

namespace atta::transport {

/// What an ant is to do. It only reads this, and shares nothing else with other ants.
struct SiteTask {
  const NetworkSimplex& simplex;   ///< solved, for the design to improve or for the relaxation
  Branch start;                    ///< the sites that it may choose are free
  double cutoff = kInfinity;       ///< only a cheaper design is wanted
  std::span<const double> trails;  ///< τ^α of each site
  double beta = 1;
  bool local_search = true;
};

struct SiteProposal {
  SitedFlows design;                ///< the best that it costed, which may be above the cutoff
  std::vector<double> multipliers;  ///< that led to it, or none
};

/// Chooses a set of sites. Each set is costed by a warm minimum-cost flow, and with lane charges by
/// a short annealing run after that. One object serves one thread.
class SiteAnt {
 public:
  /// The network must outlive this.
  explicit SiteAnt(const Network& network);

  /// A diving heuristic with backtracking. It fixes a fractional site open, as DivingGuide draws
  /// it, and bounds again. It turns back where the Lagrangian bound reaches the cutoff.
  SiteProposal dive(const SiteTask& task, Random& random, const Deadline& deadline);
  /// Makes the open, close and swap moves among the free sites that lower the flow's cost.
  SiteProposal descend(const SiteTask& task, Random& random, const Deadline& deadline);
  /// Costs the set of `task.start`, in which no site is free.
  SitedFlows cost(const SiteTask& task, Random& random, const Deadline& deadline);

 private:
  void begin(const SiteTask& task, Random& random, const Deadline& deadline);
  void explore(Branch branch, int depth);
  std::vector<int> draw_sites(std::span<const Status> statuses) const;
  void settle(Branch branch, int depth);
  bool mend(std::vector<Status>& statuses) const;
  void improve_plants(std::vector<Status>& statuses);
  std::vector<int> free_sites(int end) const;
  bool solve(const NetworkSimplex& from, std::span<const Status> statuses);
  bool propose(const NetworkSimplex& solved);

  const Network* network_;
  LagrangianRelaxation relaxation_;
  std::optional<NetworkSimplex> simplex_;
  BasisFormat format_;
  const SiteTask* task_ = nullptr;
  Random* random_ = nullptr;
  const Deadline* deadline_ = nullptr;
  double cutoff_ = kInfinity;
  int nodes_left_ = 0;
  int mends_left_ = 0;
  bool plants_due_ = false;
  SiteProposal proposal_;
};

}  // namespace atta::transport
