#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "colonies/core/problem.hpp"
#include "src/islands/crew.hpp"
#include "src/islands/resumption.hpp"
#include "src/islands/rules.hpp"

namespace atta {

/// How the whole run stands, as far as the root knows.
struct Progress {
  double seconds = 0;
  std::int64_t iteration = 0;
  double best = kInfinity;
  double bound = -kInfinity;
};

struct Checkpoints {
  double period = 60;  ///< seconds
  /// Called on the root with each rank's frame, also when the run is interrupted. If it throws, the
  /// run ends with that failure.
  std::function<void(const std::vector<std::string>&)> write;
  /// Where several ranks put their states. Otherwise the frames are the states.
  std::optional<io::StateFolder> folder;
  /// Whether a run that has ended is saved too, so that higher limits can extend it.
  bool saves_end = false;
};

/// Colonies outside the run, on other scenarios of its network. Nothing waits for them.
struct Strangers {
  std::function<void(Parcel, bool last)> send;
  /// What has come since the last call, each with its sender's number.
  std::function<std::vector<std::pair<int, Parcel>>()> take;
};

/// One rank's part in a run. The stop and exchange rules must be the same on all ranks.
struct IslandTask {
  const Problem& problem;
  Parameters parameters;
  std::string device;  ///< for the record
  /// If set, the colony goes on without a device that fails, or that gains nothing in a timed run.
  /// This is then told why.
  std::function<void(const std::string&)> on_leaving_device;
  StopRules stop;
  ExchangeRules exchange;
  std::optional<Solution> start;
  /// Left by the period before: a draft, if it has choices, and trails.
  Parcel inheritance;
  std::optional<Strangers> strangers;
  /// What the time limit counts from.
  Stopwatch watch;
  /// When raised on any rank, all stop with what they have.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called on the root after each iteration, and while it waits.
  std::function<void(const Progress&)> on_progress;
  /// On all ranks or none.
  std::optional<Checkpoints> checkpoints;
  Resumption resumed;
  /// Those of the colony on any rank. Needed only to resume on another number of ranks.
  std::function<Parameters(int rank)> parameters_of;
  bool returns_trails = false;
};

struct RunOutcome : CrewReport {
  io::ColonyRecord own;  ///< this rank's whole record
  TrailMatrix trails;    ///< on the root, if the task asks for them
};

/// Collective. Runs one colony on each rank until all have stopped. An error on one rank stops the
/// others, and comes back with what they had found.
///
/// With a period in iterations, a parcel sent at one exchange is taken in at the next. It travels
/// while the colonies work, and the run repeats exactly.
RunOutcome run_island(const World& world, const IslandTask& task);

/// Collective. Runs `work` on the root, with all ranks' records to draw on.
void with_records(const World& world, const RunOutcome& outcome,
                  const std::function<void(const io::RunRecords&)>& work);

}  // namespace atta
