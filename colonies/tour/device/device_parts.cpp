#include "colonies/tour/device/device_parts.hpp"

namespace atta::tour {
namespace {

/// The incumbent, and the largest population.
std::size_t most_tours(int nodes, const Parameters& resolved) {
  return 1 + std::max(resolved.population.value_or(0), MemeticTuning::largest_population(nodes));
}

int wave_width(int nodes, const Parameters& resolved) {
  const int ants = gpu::Ants<WalkParts>::width(*resolved.scouts);
  return *resolved.scouts == kFillTheDevice
             ? std::min(ants, PartTuning::kMostAntsForEachNode * nodes)
             : ants;
}

}  // namespace

DeviceParts::DeviceParts(const Preprocessing& preprocessing, const Parameters& resolved)
    : metric_(preprocessing.metric()),
      width_(preprocessing.candidate_lists().width()),
      candidates_(preprocessing.candidate_lists().all()),
      weights_(candidates_.size()),
      orders_(most_tours(preprocessing.size(), resolved) * preprocessing.size()),
      positions_(orders_.size()),
      desks_(wave_width(preprocessing.size(), resolved)),
      results_(desks_.size()) {}

std::size_t DeviceParts::bytes_for(int nodes, const Parameters& resolved) {
  return std::size_t{8} * nodes * (Part::kMostWidth + most_tours(nodes, resolved)) +
         wave_width(nodes, resolved) * (sizeof(PartDesk) + sizeof(PartResult));
}

void DeviceParts::send(std::span<Tour* const> tours, std::span<const float> weights,
                       const PartWave& wave) {
  const std::size_t n = metric_.view().size;
  for (std::size_t row = 0; row < tours.size(); ++row) {
    orders_.upload(tours[row]->order(), row * n);
    positions_.upload(tours[row]->positions(), row * n);
  }
  weights_.upload(weights);
  ants_ = wave.ants;
  const PartAnt ant{{metric_.view(), width_, candidates_.data(), weights_.data()}, wave};
  wave_.send(WalkParts{ant, orders_.data(), positions_.data(), desks_.data(), results_.data()},
             ants_);
}

std::vector<PartResult> DeviceParts::collect(const Deadline& deadline) {
  return wave_.collect(results_, ants_, deadline);
}

}  // namespace atta::tour
