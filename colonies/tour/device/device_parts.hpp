#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/gpu/wave.hpp"
#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/device/device_metric.hpp"
#include "colonies/tour/model/tour.hpp"
#include "colonies/tour/moves/part_ant.hpp"

namespace atta::tour {

/// Runs waves of PartAnts on a GPU, a warp for each.
class DeviceParts {
 public:
  DeviceParts(const Preprocessing& preprocessing, const Parameters& resolved);

  int ants() const { return static_cast<int>(desks_.size()); }

  /// Beyond the metric, at most this much memory.
  static std::size_t bytes_for(int nodes, const Parameters& resolved);

  /// Returns at once; the host is free until `collect`, and may change the tours.
  void send(std::span<Tour* const> tours, std::span<const float> weights, const PartWave& wave);
  /// Ants stop kicking at the deadline.
  std::vector<PartResult> collect(const Deadline& deadline);
  const gpu::Wave& wave() const { return wave_; }

 private:
  DeviceMetric metric_;
  int width_;
  int ants_ = 0;
  gpu::Buffer<std::int32_t> candidates_;
  gpu::Buffer<float> weights_;
  gpu::Buffer<int> orders_;
  gpu::Buffer<int> positions_;
  gpu::Buffer<PartDesk> desks_;
  gpu::Buffer<PartResult> results_;
  gpu::Wave wave_;
};

}  // namespace atta::tour
