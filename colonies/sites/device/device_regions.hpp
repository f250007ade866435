#pragma once

#include "colonies/gpu/wave.hpp"
#include "colonies/sites/wide/network_arrays.hpp"

namespace atta::sites {

/// Runs waves of AnnealingAnts on a GPU, a warp for each.
class DeviceRegions {
 public:
  DeviceRegions(const NetworkArrays& network, int most_plans, int scouts);

  /// In a wave.
  int ants() const { return warps() * rounds_; }
  /// Fits the next waves to the host's iterations, by whether one has ended within its own.
  void fit_rounds(bool was_in_time);

  /// At most this much memory.
  static std::size_t bytes_for(const Network& network, int plans, int scouts);

  /// Returns at once; the host is free until `collect`.
  void send(const PlanArrays& plans, bool local_search, const StreamKey& first_stream);
  /// Ants stop annealing at the deadline.
  std::vector<RegionResult> collect(const Deadline& deadline);
  const gpu::Wave& wave() const { return wave_; }

 private:
  int warps() const { return static_cast<int>(desks_.size()); }

  int rounds_ = 1;
  NetworkView network_;
  gpu::Buffer<LightSite> sites_;
  gpu::Buffer<LightLoad> customers_;
  gpu::Buffer<float> lane_costs_;
  gpu::Buffer<PlanHead> heads_;
  gpu::Buffer<SiteInPlan> sites_in_plans_;
  gpu::Buffer<int> members_;
  gpu::Buffer<RegionDesk> desks_;
  gpu::Buffer<RegionResult> results_;
  gpu::Wave wave_;
};

/// A Problem::DeviceCheck: ants save on a poor plan just what they do on the host.
bool check_regions();

}  // namespace atta::sites
