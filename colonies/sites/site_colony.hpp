#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/sites/proof.hpp"

namespace atta::sites {

/// What is worked out before the search: the Lagrangian bound, and what it says of each site.
struct Appraisal {
  std::shared_ptr<const Network> network;
  std::string infeasibility;  ///< if it is not empty, the rest is
  Branch root;
  std::vector<double> openness;
  std::vector<double> opening_bounds;  ///< no plan that opens the site costs less
  std::vector<Load> prices;

  /// The deadline can weaken the bound, but the appraisal is always usable.
  static Appraisal of(std::shared_ptr<const Network> network, int threads,
                      const Deadline& deadline);
};

/// What all algorithms for sites share. As it stands, it has no trails.
class SiteColony : public Colony {
 public:
  SiteColony(Appraisal appraisal, const Parameters& resolved);

  const EliteSet& elite() const final { return elite_; }
  Bound bound() const final;
  bool offer(const Solution& solution) override { return elite_.offer(recosted(solution.choices)); }

  TrailShares trail_shares() const override { return {}; }
  void blend_trails(const TrailShares& /*other*/, double /*weight*/) override {}
  double trail_entropy() const override { return std::numeric_limits<double>::quiet_NaN(); }

  std::string save() const final;
  void load(const std::string& state) final;

 protected:
  virtual std::string save_search() const { return {}; }
  virtual void load_search(const std::string& /*state*/) {}

  const Network& network() const { return *appraisal_.network; }
  /// Throws std::invalid_argument if it is not an assignment of this network.
  Solution recosted(Assignment assignment) const;

  Appraisal appraisal_;
  Parameters parameters_;
  EliteSet elite_;
  Proof proof_;  ///< gives the bound, whether or not the algorithm advances it
  std::int64_t iteration_ = 0;
};

/// `exact`: the proof alone. It also serves an instance that is known to be infeasible.
std::unique_ptr<Colony> make_exact_colony(Appraisal appraisal, const Parameters& resolved);

/// The default algorithm, `colony`.
///
/// Ants found a few plans, which lay the trails. In each iteration other ants each plan a district
/// of one of them anew, and the proof advances a little. A plan that has stopped improving gives
/// way to a new one, unless it is the best.
std::unique_ptr<Colony> make_district_colony(Appraisal appraisal, const Parameters& resolved);

}  // namespace atta::sites
