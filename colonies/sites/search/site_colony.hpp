#pragma once

#include <memory>

#include "colonies/core/basic_colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/sites/bounds/branch_and_bound.hpp"
#include "colonies/sites/bounds/preprocessing.hpp"

namespace atta::sites {

/// What all algorithms for sites share. As it stands, it has no trails.
class SiteColony : public BasicColony {
 public:
  SiteColony(Preprocessing preprocessing, const Parameters& resolved);

  const EliteSet& elite() const final { return elite_; }
  Bound bound() const final;
  bool offer(const Solution& solution) override { return elite_.offer(recosted(solution.choices)); }

 protected:
  /// What the algorithm has beyond its elite, tree and trails.
  virtual std::string save_method() const { return {}; }
  virtual void load_method(const std::string& /*state*/) {}

  const Network& network() const { return *preprocessing_.network; }
  /// Throws std::invalid_argument if it is not an assignment of this network.
  Solution recosted(Assignment assignment) const;

  Preprocessing preprocessing_;
  EliteSet elite_;
  BranchAndBound branch_and_bound_;  ///< gives the bound, whether or not the algorithm advances it

 private:
  std::string save_search() const final;
  void load_search(const std::string& state) final;
};

/// `exact`: branch and bound alone. It also serves an instance that is known to be infeasible.
std::unique_ptr<Colony> make_exact_colony(Preprocessing preprocessing, const Parameters& resolved);

}  // namespace atta::sites
