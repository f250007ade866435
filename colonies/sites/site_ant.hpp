#pragma once

#include <vector>

#include "colonies/sites/reassignment.hpp"

namespace atta::sites {

/// What an ant is to do on a network.
struct Errand {
  Branch start;
  double cutoff = kInfinity;   ///< only a cheaper plan is wanted
  std::vector<double> trails;  ///< τ^α of each site
  double beta = 1;
  bool local_search = true;
  bool urgent = false;  ///< a first plan is worth passing the deadline for
};

struct Find {
  Solution plan;  ///< infeasible if it found none
  std::vector<double> fees;
};

/// Opens sites one after another. Its heuristic is how often the Lagrangian relaxation opens each,
/// given those chosen so far. It turns back where the bound reaches the cutoff, and otherwise ends
/// by assigning the customers. One object serves one thread.
class SiteAnt {
 public:
  Find run(const Network& network, const Errand& errand, Random& random, const Deadline& deadline);

 private:
  void ascend(Branch& branch, int iterations);
  bool is_late() const { return !errand_->urgent && deadline_->expired(); }
  void explore(Branch branch, int depth);
  std::vector<int> draw_sites(const Branch& branch);
  void settle(Branch branch);
  void assign(const Branch& branch, int breadth);
  void widen_until_feasible(Branch branch);

  Relaxation relaxation_;
  Reassignment reassignment_;
  const Network* network_ = nullptr;
  const Errand* errand_ = nullptr;
  Random* random_ = nullptr;
  const Deadline* deadline_ = nullptr;
  Deadline sites_due_;
  double cutoff_ = kInfinity;
  int branches_left_ = 0;
  Find find_;
};

}  // namespace atta::sites
