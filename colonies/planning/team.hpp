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

namespace atta::planning {

/// Thrown on every rank once any of them has had a signal.
struct Halted {};

/// How one rank of a team reaches the others. Rank 0 is the root.
class Peers {
 public:
  virtual ~Peers() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  /// Collective. The root gets the others' bytes, by rank, and they get nothing.
  virtual std::vector<std::string> gather(std::string bytes) = 0;
  /// Collective. Returns the root's bytes.
  virtual std::string broadcast(std::string bytes) = 0;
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
    const int ranks = peers_ ? peers_->size() : 1;
    const int rank = peers_ ? peers_->rank() : 0;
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
    if (!peers_) return spread(count, work);
    using Done = std::vector<std::pair<int, Result>>;
    peers_->begin_round();
    const std::vector<std::string> parts = exchange([&] {
      std::vector<Done> by_thread(threads_);
      parallel_for(threads_, threads_, [&](int place, int /*thread*/) {
        for (int task = peers_->next_task(); task < count && !*interrupt_;
             task = peers_->next_task())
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
  /// Each rank's bytes.
  std::vector<std::string> exchange(const std::function<std::string()>& work);

  std::unique_ptr<Peers> peers_;
  int threads_;
  int workers_;
  Stopwatch watch_;
  const std::atomic<bool>* interrupt_;
  double earlier_seconds_ = 0;
  double seconds_;
};

}  // namespace atta::planning
