#pragma once

#include "colonies/core/parameters.hpp"
#include "colonies/gpu/wave.hpp"
#include "colonies/transport/device/chain_jobs.hpp"
#include "colonies/transport/moves/annealing.hpp"

namespace atta::transport {

/// Annealing chains whose bases stay on a GPU, a warp to each. Only their costs travel.
class DeviceChains {
 public:
  /// The format must outlive this.
  DeviceChains(const BasisFormat& format, const Parameters& resolved);

  /// The memory that it starts with.
  static std::size_t bytes_for(const Network& network, const Parameters& resolved);

  /// `--scouts`, as far as their bases fit AnnealingTuning::kDeviceBytes.
  int size() const { return static_cast<int>(costs_.size()); }

  void put(int chain, const StoredBasis& basis);
  StoredBasis present(int chain) const { return fetch(arrays().present(chain)); }
  StoredBasis best(int chain) const { return fetch(arrays().best(chain)); }
  void copy(std::span<const ChainCopy> copies);

  /// Returns at once; the host is free until `collect`. `grounds` index the candidates.
  void send(std::span<const Candidates> candidates, const AnnealingStage& stage,
            std::span<const int> grounds, std::span<const ChainCosts> costs,
            const StreamKey& first_stream);
  void collect(std::span<ChainCosts> costs, const Deadline& deadline);
  const gpu::Wave& wave() const { return wave_; }

 private:
  ChainArrays arrays() const;
  StoredBasis fetch(const Basis& basis) const;

  const BasisFormat* format_;
  gpu::Buffer<TreeNode> nodes_;
  gpu::Buffer<std::uint32_t> full_;
  gpu::Buffer<int> grounds_;
  gpu::Buffer<ChainCosts> costs_;
  gpu::Buffer<ChainCopy> copies_;
  std::vector<gpu::Buffer<PivotArc>> arcs_;  ///< these three by ground
  std::vector<gpu::Buffer<int>> draws_;
  gpu::Buffer<AnnealingAnt> ants_;
  gpu::Wave wave_;
};

/// A Problem::DeviceCheck.
bool check_chains();

}  // namespace atta::transport
