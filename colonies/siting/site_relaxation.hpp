#pragma once

#include <span>
#include <vector>

#include "colonies/siting/subgradient.hpp"

namespace atta {

/// A Lagrangian relaxation in which sites open or close, as the tree and the dives need it. One
/// object serves one thread.
class SiteRelaxation {
 public:
  virtual ~SiteRelaxation() = default;

  /// Improves the branch's multipliers, and sets its bound.
  virtual void ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) = 0;
  /// How often each site was open lately in the last ascent, from 0 to 1.
  virtual const std::vector<double>& openness() const = 0;
  /// At the last multipliers, no plan with the free site open, or closed, costs less.
  virtual double bound_if(int site, bool open) const = 0;

  /// Settles the free sites for which one choice cannot get below the cutoff.
  void fix_sites(Branch& branch, double cutoff) const;
};

/// What the relaxation of a whole network says.
struct RootBound {
  Branch root;
  std::vector<double> openness;
  std::vector<double> opening_bounds;  ///< no plan that opens the site costs less

  /// Takes the last two from the relaxation that has just bounded `root`.
  void read(const SiteRelaxation& relaxation);

  /// How much each site is worth a try while it is closed: τ^α·η^(β/2), with an η that is high if
  /// the relaxation often opens it, or rises little when it must. 0 if no plan with it gets below
  /// the cutoff.
  std::vector<double> site_weights(std::span<const double> trails, double beta, double best_cost,
                                   double cutoff) const;
};

}  // namespace atta
