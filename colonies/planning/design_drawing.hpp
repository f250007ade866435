#pragma once

#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/planning/cost_book.hpp"
#include "colonies/planning/relaxation.hpp"
#include "colonies/siting/likeness.hpp"

namespace atta::planning {

/// What ants draw their designs by. A site's appeal is τ^α·ȳ^β, for its trail τ and the share ȳ of
/// the relaxation's iterations in which it was open.
class DesignDrawing {
 public:
  /// The arguments must outlive this.
  DesignDrawing(const CostBook& book, const Objective& objective, const Relaxation& relaxation,
                double alpha, double beta);

  /// The scenario or state with the least room to spare.
  int tightest() const { return tightest_; }

  /// Rounds the relaxation, with one threshold for each site, so that the periods' designs agree.
  /// They have room for up to `most_margin` times the demand.
  std::vector<Design> round_relaxation(double most_margin, Random& random) const;
  /// Opens, closes or swaps a few sites, alike in all the designs that a verdict uses. Empty if the
  /// draw breaks a rule.
  std::vector<Design> change(const std::vector<Design>& designs, const Verdict& verdict,
                             const std::vector<double>& trails, Random& random) const;
  /// As many sites as the rules allow, for each situation that needs its own.
  std::vector<Design> widest() const;

  /// Takes note of the relaxation as it now is.
  void refresh();

 private:
  int draw_site(const Design& design, int situation, bool is_open, int near,
                const std::vector<double>& trails, Random& random) const;
  Design chosen_in(int situation, const std::vector<double>& values, double margin) const;

  const CostBook& book_;
  const Objective& objective_;
  const Relaxation& relaxation_;
  double alpha_;
  double beta_;
  int tightest_ = 0;
  std::vector<Status> statuses_;  ///< free in any situation, or else open in any
  Likeness likeness_;
  std::vector<std::vector<double>> openness_;  ///< by situation; one row for a design
};

}  // namespace atta::planning
