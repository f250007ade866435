#pragma once

#include <optional>

#include "colonies/transport/device/device_chains.hpp"

namespace atta::transport {

/// The bases of all annealing chains: the host's, and after them a GPU's. Where a chain is makes no
/// difference to its walk.
class ChainStore {
 public:
  /// The format must outlive this.
  ChainStore(const BasisFormat& format, int on_host, const Parameters& resolved);

  int size() const { return on_host() + (device_ ? device_->size() : 0); }
  int on_host() const { return static_cast<int>(present_.size()); }
  /// Drops the device's chains. Returns whether there were any.
  bool leave_device() { return std::exchange(device_, nullptr) != nullptr; }

  void put(int chain, const StoredBasis& basis);
  StoredBasis present(int chain) const;
  /// The best that it passed in the last stage; see ChainCosts.
  StoredBasis best(int chain) const;
  void copy(std::span<const ChainCopy> copies);

  /// What the chains do in an iteration.
  struct Work {
    std::vector<Candidates> candidates;  ///< by ground
    std::vector<int> grounds;            ///< these two by chain
    std::vector<ChainCosts> costs;
    AnnealingStage stage;
    StreamKey first_stream;
  };
  /// Starts the device's part.
  void start(const Work& work);
  /// Does the host's part, and updates the costs. In a timed run its chains go on at their last
  /// temperature while the device is busy.
  void finish(Work& work, const Parameters& resolved, const Deadline& deadline);

 private:
  void run_on_host(Work& work, const AnnealingStage& stage, const StreamKey& first_stream,
                   int threads, const Deadline& deadline);

  const BasisFormat* format_;
  std::vector<StoredBasis> present_;
  std::vector<StoredBasis> best_;
  std::unique_ptr<DeviceChains> device_;
};

}  // namespace atta::transport
