#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "colonies/core/problem.hpp"
#include "src/islands/crew.hpp"
#include "src/islands/rules.hpp"

namespace atta {

/// How the whole run stands, as far as the root knows.
struct Progress {
  double seconds = 0;
  std::int64_t iteration = 0;
  double best = kInfinity;
  double bound = -kInfinity;
};

/// One rank's part in a run. The stop and exchange rules must be the same on all ranks.
struct IslandTask {
  const Problem& problem;
  Parameters parameters;
  std::string device;  ///< for the record
  StopRules stop;
  ExchangeRules exchange;
  std::optional<Solution> start;
  /// What the time limit counts from.
  Stopwatch watch;
  /// When raised on any rank, all stop with what they have.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called on the root after each iteration, and while it waits.
  std::function<void(const Progress&)> on_progress;
};

/// Collective. Runs one colony on each rank until all have stopped. An error on one rank stops the
/// others, and comes back with what they had found.
///
/// With a period in iterations, a parcel sent at one exchange is taken in at the next. It travels
/// while the colonies work, and the run repeats exactly.
RunOutcome run_island(const World& world, const IslandTask& task);

}  // namespace atta
