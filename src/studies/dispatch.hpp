#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include "io/results/state_folder.hpp"
#include "src/islands/world.hpp"

namespace atta {

/// How far one run of a sweep or one path of a plan has got.
struct Report {
  int job = 0;
  bool finished = false;
  std::string bytes;  ///< its result, or a state to go on from; empty before it starts

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& job& finished& bytes;
  }
};

struct Jobs {
  const std::atomic<bool>& interrupt;

  /// Where ranks put the large states of jobs under way, if there is a checkpoint.
  std::optional<io::StateFolder> folder;

  // These count on the root only.
  std::vector<int> waiting;  ///< in the order to start them
  /// The report that a job goes on from.
  std::function<Report(int job)> order_of;
  /// Gets each report as it comes. If it throws, no more jobs start.
  std::function<void(const Report&)> on_report;
};

/// What a job may use while it runs.
struct Shift {
  const std::atomic<bool>& halting;
  /// To be called often, since the root hands out jobs in it.
  std::function<void()> poll;
  std::function<void(Report)> deliver;
};

/// With the state that the report refers to. If that is lost, it warns, and the job starts again.
Report fetched(Report report, const std::optional<io::StateFolder>& folder);

struct JobsEnd {
  bool signalled = false;
  std::optional<Failure> failure;  ///< of `on_report`
};

/// Collective. Each rank, the root too, takes a job whenever it is free, or a batch if its
/// jobs are short. `perform` must not throw. The end is known on the root.
JobsEnd dispatch(const World& world, Jobs jobs,
                 const std::function<void(const Report&, const Shift&)>& perform);

}  // namespace atta
