// Demand between reviews as a renewal process. It has a gamma distribution, which is nearly normal
// where the normal is not negative. Amounts are in units of a review's mean demand.
#pragma once

namespace atta::sites {

/// The demand of so many review periods, of which one has the variance `scale`.
struct GammaDemand {
  double mean;
  double scale;

  double chance_up_to(double limit) const { return share_up_to(limit, 0); }
  /// E[X; X ≤ limit]
  double mean_up_to(double limit) const { return mean * share_up_to(limit, 1); }
  /// E[max(0, X − limit)]
  double mean_excess(double limit) const;

 private:
  double share_up_to(double limit, int added_shape) const;
};

/// Over the reviews of a cycle, at which the demand Xₙ since the order is at most the order size q.
struct Renewals {
  double reviews = 1;  ///< N(q) = Σ P(Xₙ ≤ q), from n = 0
  double demand = 0;   ///< Σ E[Xₙ; Xₙ ≤ q]

  static Renewals up_to(double size, double variance);
  /// W(q), the integral of N. Positions after a review lie W/N above the reorder point on average.
  double integral(double size) const { return size * reviews - demand; }
};

}  // namespace atta::sites
