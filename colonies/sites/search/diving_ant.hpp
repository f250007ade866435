#pragma once

#include <vector>

#include "colonies/sites/moves/ejection_chains.hpp"

namespace atta::sites {

/// What an ant is to do on a network.
struct Dive {
  Branch start;
  double cutoff = kInfinity;   ///< only a cheaper plan is wanted
  std::vector<double> trails;  ///< τ^α of each site
  double beta = 1;
  bool local_search = true;
  bool urgent = false;  ///< a first plan is worth passing the deadline for
};

struct DiveResult {
  Solution plan;  ///< infeasible if it found none
  std::vector<double> multipliers;
};

/// A diving heuristic with backtracking. Of the sites that the Lagrangian relaxation opens in a
/// fractional share ȳ of its iterations, the ant fixes one open, drawn in proportion to τ^α·ȳ^β,
/// and bounds again. It turns back where the bound reaches the cutoff, and otherwise ends by
/// assigning the customers with ejection chains. One object serves one thread.
class DivingAnt {
 public:
  DiveResult run(const Network& network, const Dive& dive, Random& random,
                 const Deadline& deadline);

 private:
  void ascend(Branch& branch, int iterations);
  bool is_late() const { return !dive_->urgent && deadline_->expired(); }
  void explore(Branch branch, int depth);

  bool fix_to_relaxation(Branch& branch);
  void close_starved_sites(const Branch& settled);
  void settle(Branch branch);
  int sites_missing() const;
  void repack_if_unfit(const Branch& branch);
  void assign(const Branch& branch, int breadth);
  bool trade_up(Branch& branch, int site) const;
  void widen_until_feasible(Branch branch);

  LagrangianRelaxation relaxation_;
  EjectionChains ejection_chains_;
  const Network* network_ = nullptr;
  const Dive* dive_ = nullptr;
  Random* random_ = nullptr;
  const Deadline* deadline_ = nullptr;
  Deadline sites_due_;
  double cutoff_ = kInfinity;
  int branches_left_ = 0;
  DiveResult result_;
};

}  // namespace atta::sites
