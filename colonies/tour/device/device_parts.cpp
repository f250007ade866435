#include "colonies/tour/device/device_parts.hpp"

#include "colonies/gpu/ants.hpp"

namespace atta::tour {

DeviceParts::DeviceParts(const Preprocessing& preprocessing, int most_ants)
    : metric_(preprocessing.metric()),
      width_(preprocessing.candidate_lists().width()),
      candidates_(preprocessing.candidate_lists().all()),
      weights_(candidates_.size()),
      desks_(most_ants),
      results_(most_ants) {}

std::size_t DeviceParts::bytes_for(int nodes, int tours, int ants) {
  return std::size_t{8} * nodes * (Part::kMostWidth + tours) +
         ants * (sizeof(PartDesk) + sizeof(PartResult));
}

void DeviceParts::send(std::span<Tour* const> tours, std::span<const float> weights,
                       const PartWave& wave) {
  const std::size_t n = metric_.view().size;
  if (orders_.size() < n * tours.size()) {
    orders_ = gpu::Buffer<int>(n * tours.size());
    positions_ = gpu::Buffer<int>(n * tours.size());
  }
  for (std::size_t row = 0; row < tours.size(); ++row) {
    orders_.upload(tours[row]->order(), row * n);
    positions_.upload(tours[row]->positions(), row * n);
  }
  weights_.upload(weights);
  ants_ = wave.ants;
  const PartAnt ant{{metric_.view(), width_, candidates_.data(), weights_.data()}, wave};
  gpu::launch_ants(
      WalkParts{ant, orders_.data(), positions_.data(), desks_.data(), results_.data()}, ants_,
      brake_.release());
}

std::vector<PartResult> DeviceParts::collect(const Deadline& deadline) {
  brake_.wait(deadline);
  return results_.download(ants_);
}

}  // namespace atta::tour
