#pragma once

#include <memory>

#include "colonies/core/trail_store.hpp"
#include "colonies/purchasing/search/waves.hpp"

namespace atta::purchasing {

/// Runs waves on a GPU, with the results of `run_on_host`. Each warp takes its ants in turn.
class DeviceSwarm {
 public:
  virtual ~DeviceSwarm() = default;

  virtual TrailStore& trails() = 0;
  /// Returns at once; the host is free until `collect`.
  virtual void send(const Wave& wave, const std::vector<Claim>& to_beat) = 0;
  virtual bool is_busy() const = 0;
  /// No ant starts after the deadline.
  virtual WaveResult collect(const Deadline& deadline) = 0;
};

/// How much of a device a colony takes.
struct SwarmSize {
  SwarmSize(const MarketView& market, const Parameters& resolved);

  /// Without building the market's arrays, since this is asked before there is a device.
  static SwarmSize of(const Market& market, const Parameters& resolved);

  int warps;
  int most_ants;  ///< in a wave
  std::size_t bytes;
};

std::unique_ptr<DeviceSwarm> make_device_swarm(const MarketArrays& market,
                                               const Attraction& attraction,
                                               const Parameters& resolved);

/// A Problem::DeviceCheck.
bool check_ants();

}  // namespace atta::purchasing
