#pragma once

#include "colonies/gpu/buffer.hpp"
#include "colonies/trails/trail_store.hpp"

namespace atta::gpu {

/// Trails and weights that stay on the device.
class DeviceTrails final : public TrailStore {
 public:
  /// Only trails that are made to may `imitate`.
  DeviceTrails(Attraction attraction, bool imitates);

  AttractionView view() const;
  float* levels() const { return levels_.data(); }

  const ChoiceTable& table() const override { return mirror_.table(); }
  void evaporate(double persistence, float low, float high) override;
  void imitate(std::span<const std::int32_t> users, const Imitation& rule) override;
  void refresh() override;
  double entropy() const override;
  const Trails& read() const override;
  void edit(const std::function<void(Trails&)>& change) override;

 private:
  mutable Attraction mirror_;  ///< its levels are current only just after `read`
  Buffer<std::int32_t> targets_;
  Buffer<float> levels_;
  Buffer<float> log_heuristic_;
  Buffer<float> visibility_;
  Buffer<float> weights_;
  Buffer<std::int32_t> users_;
  Buffer<double> entropy_;
};

}  // namespace atta::gpu
