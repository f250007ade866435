#pragma once

#include "colonies/core/trail_store.hpp"
#include "colonies/sites/site_colony.hpp"

namespace atta::sites {

/// The default colony's trails: for each customer, on the lanes that the bound finds likeliest.
class LaneTrails {
 public:
  LaneTrails(const Appraisal& appraisal, const Parameters& resolved);

  const HostTrails& store() const { return host_; }
  /// From now on, all changes go to this copy as well. It must outlive this.
  void mirror_to(TrailStore& copy) { copy_ = &copy; }

  /// Moves each trail towards the share of the plans that use its lane.
  void follow(std::span<const Assignment* const> plans);
  void edit(const std::function<void(Trails&)>& change);

  /// τ^α, where a site's τ is that of its strongest lane.
  std::vector<double> of_sites() const;

 private:
  HostTrails host_;
  TrailStore* copy_ = nullptr;
  float persistence_;
  double alpha_;
};

}  // namespace atta::sites
