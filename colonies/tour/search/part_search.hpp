#pragma once

#include <optional>

#include "colonies/core/attraction.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/tour/device/device_parts.hpp"
#include "colonies/tour/model/change.hpp"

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

  bool has_device() const { return device_.has_value(); }
  bool leave_device();
  /// Starts a wave of `--scouts` ants, and returns at once.
  void send(std::span<Tour* const> tours, const StreamKey& first_stream);
  bool is_out() const { return sent_.has_value(); }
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
  std::optional<DeviceParts> device_;
  std::optional<PartWave> sent_;
};

}  // namespace atta::tour
