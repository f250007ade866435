#pragma once

#include <memory>

#include "colonies/gpu/wave.hpp"
#include "colonies/purchasing/search/waves.hpp"
#include "colonies/trails/trail_store.hpp"

namespace atta::purchasing {

/// Runs waves on a GPU, with the results of `run_on_host`. A warp that is free takes the next ant.
class DeviceSwarm {
 public:
  virtual ~DeviceSwarm() = default;

  virtual TrailStore& trails() = 0;
  /// Returns at once; the host is free until `collect`.
  virtual void send(const Wave& wave, const std::vector<Claim>& to_beat) = 0;
  virtual const gpu::Wave& wave() const = 0;
  /// No ant starts after the deadline.
  virtual WaveResult collect(const Deadline& deadline) = 0;
};

/// How many ants the device runs at once.
int resident_ants(int suppliers);

/// How much of a device a colony takes.
struct SwarmSize {
  SwarmSize(const MarketView& market, const Parameters& resolved);

  /// Without building the market's arrays.
  static SwarmSize of(const Market& market, const Parameters& resolved);

  int warps;
  int fewest_ants;  ///< these two in a wave
  int most_ants;
  std::size_t bytes;
};

std::unique_ptr<DeviceSwarm> make_device_swarm(const MarketArrays& market,
                                               const Attraction& attraction,
                                               const Parameters& resolved);

/// A Problem::DeviceCheck.
bool check_ants();

}  // namespace atta::purchasing
