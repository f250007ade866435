#pragma once

#include <cstdint>
#include <optional>

#include "colonies/core/stop_rules.hpp"
#include "src/islands/topology.hpp"

namespace atta {

/// kAuto is the best solution. On a ring that exchanges by time, and so seldom, it is also the
/// trails of a colony that finds them worth it.
enum class Cargo { kBest, kPheromone, kBoth, kNone, kAuto };

/// Either so many iterations or so many seconds.
struct Period {
  std::int64_t iterations = 0;
  double seconds = 0;

  bool timed() const { return iterations == 0; }
};

struct ExchangeRules {
  Cargo cargo = Cargo::kAuto;
  Topology topology = Topology::kRing;
  Period period{5, 0};
  /// How far trails move towards the senders' at each exchange.
  double blend = 0.25;

  bool carries_best() const { return cargo != Cargo::kPheromone && cargo != Cargo::kNone; }
  bool carries_trails(bool worth_sending) const {
    if (cargo == Cargo::kAuto)
      return worth_sending && topology == Topology::kRing && period.timed();
    return cargo == Cargo::kPheromone || cargo == Cargo::kBoth;
  }
};

}  // namespace atta
