#pragma once

#include <optional>

#include "colonies/core/parameters.hpp"
#include "colonies/tour/device/device_parts.hpp"
#include "colonies/tour/model/change.hpp"
#include "colonies/trails/attraction.hpp"

namespace atta::tour {

/// The wide search of tours. Waves of PartAnts rework parts side by side, on host threads or on a
/// GPU with the same results, and all their gains that fit together are kept.
class PartSearch {
 public:
  /// All three must outlive this.
  PartSearch(const Preprocessing& preprocessing, const Attraction& attraction,
             const Parameters& resolved);

  struct Harvest {
    std::vector<Change> made;  ///< by tour
    int ants = 0;
    int gainers = 0;  ///< the ants that shortened their part
  };

  /// No ant but the first starts after the deadline.
  Harvest run_on_host(std::span<Tour* const> tours, int ants, const StreamKey& first_stream,
                      const Deadline& deadline);

  bool has_device() const { return device_ != nullptr; }
  bool leave_device() { return std::exchange(device_, nullptr) != nullptr; }
  /// Starts a wave of `--scouts` ants, and returns at once.
  void send(std::span<Tour* const> tours, const StreamKey& first_stream);
  bool can_send() const { return device_ && !device_->wave().is_out(); }
  /// A timed run does not wait: a wave that is still under way counts in a later iteration.
  bool is_due(const Deadline& deadline) const {
    return device_ && device_->wave().is_due(parameters_->timed, deadline);
  }
  /// Waits for that wave. The tours may have changed since, even in number.
  Harvest collect(std::span<Tour* const> tours, const Deadline& deadline);

 private:
  PartWave wave_of(std::size_t tours, int ants, const StreamKey& first_stream) const;
  std::vector<float> candidate_weights() const;
  Harvest keep_gains(std::span<Tour* const> tours, const PartWave& wave,
                     std::span<const PartResult> results) const;

  const Preprocessing* preprocessing_;
  const Attraction* attraction_;
  const Parameters* parameters_;
  std::vector<std::unique_ptr<PartDesk>> desks_;  ///< by thread
  std::unique_ptr<DeviceParts> device_;
  PartWave sent_;
};

}  // namespace atta::tour
