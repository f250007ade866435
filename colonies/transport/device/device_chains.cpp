#include "colonies/transport/device/device_chains.hpp"

#include "colonies/gpu/ants.hpp"

namespace atta::transport {

DeviceChains::DeviceChains(const BasisFormat& format, int count)
    : format_(&format),
      nodes_(std::size_t{2} * count * format.shape().node_count),
      full_(std::size_t{2} * count * format.shape().words),
      grounds_(count),
      costs_(count),
      copies_(count) {}

int DeviceChains::count_for(const BasisFormat& format, const Parameters& resolved) {
  return static_cast<int>(std::clamp<std::size_t>(
      AnnealingTuning::kDeviceBytes / (2 * format.bytes()), 1, *resolved.scouts));
}

std::size_t DeviceChains::bytes_for(const Network& network, const Parameters& resolved) {
  const BasisFormat format(network);
  const std::size_t draws = std::size_t{2} * AnnealingTuning::kRoomOfARow * network.nodes();
  const std::size_t candidates =
      2 * (sizeof(int) * draws + sizeof(PivotArc) * std::min(draws, network.arcs().size()));
  return count_for(format, resolved) * (2 * format.bytes() + 64) +
         (resolved.population.value_or(1) + 1) * candidates;
}

ChainArrays DeviceChains::arrays() const {
  Basis first = format_->shape();
  first.nodes = nodes_.data();
  first.full = full_.data();
  return {first};
}

void DeviceChains::put(int chain, const StoredBasis& basis) {
  const Basis place = arrays().present(chain);
  nodes_.upload(basis.nodes, place.nodes - nodes_.data());
  full_.upload(basis.full, place.full - full_.data());
}

StoredBasis DeviceChains::fetch(const Basis& basis) const {
  StoredBasis stored = format_->blank();
  nodes_.download(stored.nodes, basis.nodes - nodes_.data());
  full_.download(stored.full, basis.full - full_.data());
  return stored;
}

void DeviceChains::copy(std::span<const ChainCopy> copies) {
  copies_.upload(copies);
  gpu::launch_ants(CopyChains{arrays(), copies_.data()}, static_cast<int>(copies.size()),
                   brake_.release());
}

void DeviceChains::send(std::span<const Candidates> candidates, const AnnealingStage& stage,
                        std::span<const int> grounds, std::span<const ChainCosts> costs,
                        const StreamKey& first_stream) {
  arcs_.resize(candidates.size());
  draws_.resize(candidates.size());
  std::vector<AnnealingAnt> ants;
  for (std::size_t ground = 0; ground < candidates.size(); ++ground) {
    arcs_[ground].assign(candidates[ground].arcs);
    draws_[ground].assign(candidates[ground].draws);
    AnnealingAnt& ant = ants.emplace_back(candidates[ground].ant(stage));
    ant.arcs = arcs_[ground].data();
    ant.draws = draws_[ground].data();
  }
  ants_.assign(ants);
  grounds_.upload(grounds);
  costs_.upload(costs);
  gpu::launch_ants(
      AnnealChains{arrays(), ants_.data(), grounds_.data(), costs_.data(), first_stream},
      static_cast<int>(costs.size()), brake_.release());
}

void DeviceChains::collect(std::span<ChainCosts> costs, const Deadline& deadline) {
  brake_.wait(deadline);
  costs_.download(costs);
}

}  // namespace atta::transport
