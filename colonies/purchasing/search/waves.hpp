#pragma once

#include "colonies/core/deadline.hpp"
#include "colonies/purchasing/moves/supplier_ant.hpp"
#include "colonies/trails/attraction.hpp"

namespace atta::purchasing {

/// What a wave of ants brings back; see SupplierAnt.
struct WaveResult {
  int first_ant = 0;
  int ants_run = 0;  ///< all, unless the deadline passed
  std::vector<Claim> claims;
  std::vector<std::uint32_t> records;

  bool operator==(const WaveResult&) const = default;
};

/// The first ant runs even past the deadline.
WaveResult run_on_host(const MarketView& market, const Attraction& attraction, const Wave& wave,
                       const std::vector<Claim>& to_beat, int threads, const Deadline& deadline);

/// A set of suppliers that holds levels of an order which no claim on a higher level dominates.
struct Winner {
  int ant = 0;
  int row = 0;  ///< of the trails
  std::vector<int> suppliers;
  std::vector<int> levels;  ///< falling
  double area = 0;          ///< that it takes from under the order's front, in cents × levels
};

/// Of waves that had the same claims to beat, in the order of their ants. The largest areas first.
std::vector<Winner> winners_of(const MarketView& market, const std::vector<Claim>& to_beat,
                               const std::vector<WaveResult>& waves);

}  // namespace atta::purchasing
