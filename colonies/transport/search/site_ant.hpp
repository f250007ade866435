#pragma once

#include "colonies/core/random.hpp"
#include "colonies/siting/diver.hpp"
#include "colonies/transport/bounds/lagrangian.hpp"
#include "colonies/transport/model/sited_flows.hpp"
#include "colonies/transport/moves/basis_format.hpp"

namespace atta::transport {

/// What an ant is to do. It only reads this, and shares nothing else with other ants.
struct SiteTask : Dive {
  const NetworkSimplex& simplex;  ///< solved, for the plan to improve or for the relaxation
};

struct SiteProposal {
  SitedFlows plan;                  ///< the best that it costed, which may be above the cutoff
  std::vector<double> multipliers;  ///< that led to it, or none
};

/// Chooses a set of sites. Each set is costed by a warm minimum-cost flow, and with lane charges by
/// a short annealing run after that.
class SiteAnt final : public Diver {
 public:
  /// The network must outlive this.
  explicit SiteAnt(const Network& network);

  SiteProposal dive(const SiteTask& task, Random& random, const Deadline& deadline);
  /// Makes the open, close and swap moves among the free sites that lower the flow's cost.
  SiteProposal descend(const SiteTask& task, Random& random, const Deadline& deadline);
  /// Costs the set of `task.start`, in which no site is free.
  SitedFlows cost(const SiteTask& task, Random& random, const Deadline& deadline);

 private:
  const SiteRelaxation& relaxation() const override { return relaxation_; }
  void relax(Branch& branch, bool is_first) override;
  std::vector<int> choose(std::span<const Status> statuses) override;
  bool overrule(Branch& branch, std::span<const int> chosen) override;
  bool try_to_open(std::span<Status> statuses, int site) const override {
    return network_->try_to_open(statuses, site);
  }
  void settle(Branch branch, int depth) override;

  void take_up(const SiteTask& task, Random& random, const Deadline& deadline);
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
  int mends_left_ = 0;
  bool plants_due_ = false;
  SiteProposal proposal_;
};

}  // namespace atta::transport
