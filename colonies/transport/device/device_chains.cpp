#include "colonies/transport/device/device_chains.hpp"

namespace atta::transport {
namespace {

/// The shared memory for a chain's basis; none if it would not fit.
std::size_t room_for(const BasisFormat& format) {
  const std::size_t bytes = AnnealChainsInRoom::room_for(format.shape());
  return bytes <= gpu::kSharedBytes ? bytes : 0;
}

int width_for(const BasisFormat& format, int scouts) {
  const std::size_t room = room_for(format);
  return room > 0 ? gpu::Ants<AnnealChainsInRoom>::width(scouts, room)
                  : gpu::Ants<AnnealChains>::width(scouts);
}

/// What the buffers are made for. Only an unusual stage needs more grounds or draws.
struct ChainSizes {
  ChainSizes(const BasisFormat& format, const Parameters& resolved)
      : chains(std::clamp<std::size_t>(AnnealingTuning::kDeviceBytes / (2 * format.bytes()), 1,
                                       width_for(format, *resolved.scouts))),
        grounds(resolved.population.value_or(0) + 1),
        draws(std::size_t{2} * AnnealingTuning::kRoomOfARow * format.network().nodes()),
        arcs(std::min(draws, 2 * format.network().arcs().size())) {}

  std::size_t chains;
  std::size_t grounds;
  std::size_t draws;  ///< these two for each ground
  std::size_t arcs;
};

}  // namespace

DeviceChains::DeviceChains(const BasisFormat& format, const Parameters& resolved)
    : format_(&format) {
  const ChainSizes sizes(format, resolved);
  nodes_ = gpu::Buffer<TreeNode>(2 * sizes.chains * format.shape().node_count);
  full_ = gpu::Buffer<std::uint32_t>(2 * sizes.chains * format.shape().words);
  grounds_ = gpu::Buffer<int>(sizes.chains);
  costs_ = gpu::Buffer<ChainCosts>(sizes.chains);
  copies_ = gpu::Buffer<ChainCopy>(sizes.chains);
  ants_ = gpu::Buffer<AnnealingAnt>(sizes.grounds);
  for (std::size_t ground = 0; ground < sizes.grounds; ++ground) {
    arcs_.emplace_back(sizes.arcs);
    draws_.emplace_back(sizes.draws);
  }
}

std::size_t DeviceChains::bytes_for(const Network& network, const Parameters& resolved) {
  const BasisFormat format(network);
  const ChainSizes sizes(format, resolved);
  return sizes.chains * (2 * format.bytes() + 64) +
         sizes.grounds * (sizeof(int) * sizes.draws + sizeof(PivotArc) * sizes.arcs + 64);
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
  wave_.send(CopyChains{arrays(), copies_.data()}, static_cast<int>(copies.size()));
}

void DeviceChains::send(std::span<const Candidates> candidates, const AnnealingStage& stage,
                        std::span<const int> grounds, std::span<const ChainCosts> costs,
                        const StreamKey& first_stream) {
  arcs_.resize(std::max(arcs_.size(), candidates.size()));
  draws_.resize(arcs_.size());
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
  const AnnealChains job{arrays(), ants_.data(), grounds_.data(), costs_.data(), first_stream};
  const int count = static_cast<int>(costs.size());
  const std::size_t room = room_for(*format_);
  room > 0 ? wave_.send(AnnealChainsInRoom{job, room}, count) : wave_.send(job, count);
}

void DeviceChains::collect(std::span<ChainCosts> costs, const Deadline& deadline) {
  std::ranges::copy(wave_.collect(costs_, costs.size(), deadline), costs.begin());
}

}  // namespace atta::transport
