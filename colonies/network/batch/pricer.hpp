#pragma once

#include <memory>
#include <vector>
#include "colonies/core/deadline.hpp"
#include "colonies/maths/climb.hpp"
#include "colonies/network/bounds/core.hpp"

namespace atta::network {

/// Ants that share a core, and differ in their sites and so in their multipliers.
struct AntBatch {
  struct Ant {
    std::vector<Status> set;  ///< with no site free
    ClimbLimits limits;
  };

  Core core;
  std::vector<double> start;  ///< the core's multipliers, for all ants
  std::vector<double> units;  ///< see Climb
  std::vector<Ant> ants;
};

/// Where an ant's ascent of the smoothed dual has ended.
struct Price {
  double value = kInfinity;         ///< infinite if time ran out
  double recent_gain = 0;           ///< if it ran out of evaluations
  std::vector<double> multipliers;  ///< none if it reached the value that is enough

  /// Without the multipliers.
  static Price of(const Climb::State& state) {
    return {state.value, state.evaluations >= state.limits.evaluations ? state.recent_gain() : 0};
  }
};

/// Runs the ascents of a batch in step. An ant's price depends on no other's sites or limits. One
/// object serves one thread.
class Pricer {
 public:
  virtual ~Pricer() = default;

  /// How many ants a batch should have.
  virtual int width() const = 0;
  virtual std::vector<Price> price(const AntBatch& batch, const Deadline& deadline) = 0;
};

/// With an ant in each lane of the CPU's vectors.
std::unique_ptr<Pricer> make_host_pricer();

}  // namespace atta::network
