#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "colonies/core/archive.hpp"
#include "colonies/core/deadline.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/maths/exact_sums.hpp"

namespace atta::planning {

/// Thrown on every rank once any of them has had a signal.
struct Halted {};

/// Things that are dealt out among ranks by their numbers, as one rank sees them.
struct Deal {
  int rank = 0;
  int ranks = 1;

  bool has(int number) const { return number % ranks == rank; }
  /// Those below `count`.
  std::vector<int> own(int count) const;
};

/// How one rank of a team reaches the others. Rank 0 is the root.
class Peers {
 public:
  virtual ~Peers() = default;
  virtual Deal deal() const = 0;
  /// Collective. Each rank's bytes.
  virtual std::vector<std::string> all_gather(std::string bytes) = 0;
  /// Collective. Each word becomes its sum over the ranks.
  virtual void add_up(std::span<std::int64_t> words) = 0;
  /// Collective. After it, `next_task` gives each number from 0 on to just one thread of one rank,
  /// in rising order on each. Any thread may ask.
  virtual void begin_round() = 0;
  virtual int next_task() = 0;
};

/// Ranks that hold the same search state and share out its costly tasks. They decide everything
/// from the tasks' results and from one clock, so their number changes nothing but the speed.
class Team {
 public:
  /// Making one is collective. Without peers it is one rank. The flag must outlive it.
  Team(std::unique_ptr<Peers> peers, int threads, Stopwatch watch,
       const std::atomic<bool>& interrupt);

  /// For the work within one task.
  Team alone() const;

  Deal deal() const { return peers_ ? peers_->deal() : Deal(); }
  /// On this rank.
  int threads() const { return threads_; }
  /// As of the last collective call.
  double seconds() const { return seconds_; }
  /// The threads of all ranks.
  int workers() const { return workers_; }
  /// Counts the time of the runs before a checkpoint too.
  void add_earlier_seconds(double seconds);
  /// At a time on the team's clock, or at a signal.
  Deadline deadline(double seconds = kInfinity) const {
    return {watch_, seconds - earlier_seconds_, interrupt_};
  }

  /// So many seconds from now on this rank, or at a signal.
  Deadline deadline_in(double seconds) const { return {{}, seconds, interrupt_}; }

  /// On this rank's threads. No task starts after a signal.
  void for_each(std::span<const int> tasks, const std::function<void(int task)>& work) const;

  // The rest is collective. If the work throws on any rank, so does the call, on every rank.

  template <class Result>
  using Results = std::vector<std::pair<int, Result>>;  ///< with their tasks

  /// Each rank does some of so many tasks, and every rank gets all results.
  template <class Result>
  std::vector<Result> pool(int count, const std::function<Results<Result>()>& work) {
    Results<Result> results;
    const std::vector<std::string> parts = exchange([&] {
      results = work();
      return peers_ ? to_bytes(results) : "";
    });
    std::vector<Result> all(count);
    const auto take = [&] {
      for (auto& [task, result] : results) all[task] = std::move(result);
    };
    take();
    for (int other = 0; other < deal().ranks; ++other) {
      if (other == deal().rank) continue;
      from_bytes(parts[other], results = {});
      take();
    }
    return all;
  }

  /// Likewise, where each rank does the tasks that are dealt to it.
  template <class Result>
  std::vector<Result> spread(int count, const std::function<Result(int)>& work) {
    return pool<Result>(count, [&] {
      const std::vector<int> own = deal().own(count);
      Results<Result> results(own.size());
      for_each(own, [&](int task) { results[task / deal().ranks] = {task, work(task)}; });
      return results;
    });
  }

  /// Likewise, for tasks of uneven length that need nothing of one rank's own. The threads of a
  /// node take the tasks of its ranks as they become free.
  template <class Result>
  std::vector<Result> share(int count, const std::function<Result(int)>& work) {
    if (!peers_) return spread(count, work);
    peers_->begin_round();
    return pool<Result>(count, [&] {
      Results<Result> results;
      std::mutex mutex;
      parallel_for(threads_, threads_, [&](int /*place*/, int /*thread*/) {
        for (int task = peers_->next_task(); task < count && !*interrupt_;
             task = peers_->next_task()) {
          Result result = work(task);
          const std::lock_guard lock(mutex);
          results.emplace_back(task, std::move(result));
        }
      });
      return results;
    });
  }

  /// For work without a result. Without any, it only sets the clock.
  void meet(const std::function<void()>& work = [] {}) {
    add_up(0, [&](ExactSums& /*none*/) { work(); });
  }
  /// So many sums over all ranks, of the terms that each adds. Only the sums travel.
  std::vector<double> add_up(int count, const std::function<void(ExactSums&)>& work);

 private:
  /// Each rank's bytes.
  std::vector<std::string> exchange(const std::function<std::string()>& work);

  std::unique_ptr<Peers> peers_;
  int threads_;
  int workers_ = 0;
  Stopwatch watch_;
  const std::atomic<bool>* interrupt_;
  double earlier_seconds_ = 0;
  double seconds_;
};

}  // namespace atta::planning
