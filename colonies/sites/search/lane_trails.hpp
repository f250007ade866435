#pragma once

#include "colonies/sites/bounds/preprocessing.hpp"
#include "colonies/trails/mirrored_trails.hpp"

namespace atta::sites {

/// The default colony's trails: for each customer, on the lanes that the bound finds likeliest.
class LaneTrails : public MirroredTrails {
 public:
  LaneTrails(const Preprocessing& preprocessing, const Parameters& resolved);

  /// Moves each trail towards the share of the plans that use its lane.
  void follow_plans(std::span<const Solution* const> plans);

  /// The plan with each customer on its strongest lane by the other trails, where one stands out.
  Assignment following(const TrailMatrix& other, Assignment plan) const;

  /// τ^α, where a site's τ is that of its strongest lane.
  std::vector<double> of_sites() const;

 private:
  double persistence_;
  double alpha_;
};

}  // namespace atta::sites
