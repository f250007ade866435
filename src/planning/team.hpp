#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "colonies/core/archive.hpp"
#include "colonies/core/deadline.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/core/solution.hpp"
#include "src/islands/mailbox.hpp"
#include "src/islands/node_counter.hpp"

namespace atta::planning {

/// Thrown on every rank once any of them has had a signal.
struct Halted {};

/// Ranks that hold the same search state and share out its costly tasks. They decide everything
/// from the tasks' results and from one clock, so their number changes nothing but the speed.
class Team {
 public:
  /// Making one is collective. The world and the flag must outlive it.
  Team(const World& world, int threads, Stopwatch watch, const std::atomic<bool>& interrupt);

  /// For the work within one task.
  Team alone() const { return {World::alone(), 1, watch_, *interrupt_, earlier_seconds_}; }

  const World& world() const { return *world_; }
  /// The root's, as of the last `spread`.
  double seconds() const { return seconds_; }
  /// The threads of all ranks, if all have as many as the root.
  int workers() const { return workers_; }
  /// Counts the time of the runs before a checkpoint too.
  void add_earlier_seconds(double seconds);
  /// At a time on the team's clock, or at a signal.
  Deadline deadline(double seconds = kInfinity) const {
    return {watch_, seconds - earlier_seconds_, interrupt_};
  }

  /// So many seconds from now on this rank, or at a signal.
  Deadline deadline_in(double seconds) const { return {{}, seconds, interrupt_}; }

  /// Collective. Every rank gets all results. Task i runs on rank i modulo their number. If a task
  /// throws, so does this, on every rank.
  template <class Result>
  std::vector<Result> spread(int count, const std::function<Result(int)>& work) {
    const int ranks = world_->size();
    const int rank = world_->rank();
    std::vector<Result> own((count - rank + ranks - 1) / ranks);
    const std::vector<std::string> parts = exchange([&] {
      parallel_for(threads_, static_cast<int>(own.size()), [&](int place, int /*thread*/) {
        if (!*interrupt_) own[place] = work(place * ranks + rank);
      });
      return ranks > 1 ? to_bytes(own) : "";
    });
    if (ranks == 1) return own;
    std::vector<Result> all(count);
    for (int other = 0; other < ranks; ++other) {
      std::vector<Result> theirs;
      if (other != rank) from_bytes(parts[other], theirs);
      auto& results = other == rank ? own : theirs;
      for (std::size_t place = 0; place < results.size(); ++place)
        all[place * ranks + other] = std::move(results[place]);
    }
    return all;
  }

  /// Likewise, for tasks of uneven length that need nothing of one rank's own. The threads of a
  /// node take the tasks of its ranks as they become free.
  template <class Result>
  std::vector<Result> share(int count, const std::function<Result(int)>& work) {
    if (world_->size() == 1) return spread(count, work);
    using Done = std::vector<std::pair<int, Result>>;
    counter_.begin_round();
    const std::vector<std::string> parts = exchange([&] {
      std::vector<Done> by_thread(threads_);
      parallel_for(threads_, threads_, [&](int place, int /*thread*/) {
        for (int task = next_task(); task < count && !*interrupt_; task = next_task())
          by_thread[place].emplace_back(task, work(task));
      });
      return to_bytes(by_thread);
    });
    std::vector<Result> all(count);
    for (const std::string& part : parts) {
      std::vector<Done> by_thread;
      from_bytes(part, by_thread);
      for (Done& done : by_thread) {
        for (auto& [task, result] : done) all[task] = std::move(result);
      }
    }
    return all;
  }

 private:
  Team(const World& world, int threads, Stopwatch watch, const std::atomic<bool>& interrupt,
       double earlier_seconds);

  int next_task();
  /// Each rank's bytes.
  std::vector<std::string> exchange(const std::function<std::string()>& work);
  std::vector<std::string> receive(int letters);

  const World* world_;
  int threads_;
  int workers_;
  Stopwatch watch_;
  const std::atomic<bool>* interrupt_;
  double earlier_seconds_;
  double seconds_ = 0;
  NodeCounter counter_;
  std::unique_ptr<Mailbox> mailbox_;  ///< null for one rank
  std::vector<Letter> early_;         ///< those of the next exchange
};

}  // namespace atta::planning
