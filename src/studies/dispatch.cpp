#include "src/studies/dispatch.hpp"

#include <deque>
#include <utility>

#include "colonies/core/archive.hpp"
#include "src/islands/mailbox.hpp"

namespace atta {
namespace {

/// A worker sends reports, and says when it is free. The root answers that with a job or, once,
/// with a dismissal; it may also send one order to halt before that.
class Dispatcher {
 public:
  Dispatcher(const World& world, Jobs jobs)
      : world_(world),
        jobs_(std::move(jobs)),
        mailbox_(world),
        waiting_(std::make_move_iterator(jobs_.waiting.begin()),
                 std::make_move_iterator(jobs_.waiting.end())),
        dismissed_(world.size()) {}

  JobsEnd run(const std::function<void(const Report&, const Shift&)>& perform) {
    const Shift shift{halting_, [&] { poll(); },
                      [&](Report report) { deliver(std::move(report)); }};
    if (world_.is_root()) {
      // All start at once, even if the root's first job has a long set-up.
      for (int rank = 1; rank < world_.size(); ++rank) assign(rank);
      for (poll(); !waiting_.empty(); poll()) perform(take(), shift);
      dismissed_[0] = true;
    }
    const auto is_over = [&] {
      return world_.is_root() ? std::count(dismissed_.begin(), dismissed_.end(), false) == 0
                              : dismissed_[0];
    };
    for (poll(); !is_over() || !mailbox_.is_idle(); poll()) {
      if (waiting_.empty()) {
        pause_briefly();
        continue;
      }
      if (const Report order = take(); !halting_) perform(order, shift);
      post(0, halting_ ? kHalted : kFree);
    }
    return {halting_ && !failure_, failure_};
  }

 private:
  enum Kind { kReport, kFree, kHalted, kJob, kHalt, kDismissal };

  void post(int receiver, Kind kind, std::string bytes = {}) {
    mailbox_.send(receiver, kind, std::make_shared<const std::string>(std::move(bytes)));
  }

  Report take() {
    Report next = std::move(waiting_.front());
    waiting_.pop_front();
    return next;
  }

  void assign(int rank) {
    dismissed_[rank] = waiting_.empty();
    waiting_.empty() ? post(rank, kDismissal) : post(rank, kJob, to_bytes(take()));
  }

  void halt() {
    if (halting_.exchange(true) || !world_.is_root()) return;
    waiting_.clear();
    for (int rank = 1; rank < world_.size(); ++rank) {
      if (!dismissed_[rank]) post(rank, kHalt);
    }
  }

  void poll() {
    if (jobs_.interrupt) halt();
    for (const Letter& letter : mailbox_.receive()) {
      Report report;
      if (!letter.bytes.empty()) from_bytes(letter.bytes, report);
      if (letter.kind == kHalt || letter.kind == kHalted) halt();
      if (letter.kind == kFree || letter.kind == kHalted) assign(letter.sender);
      if (letter.kind == kDismissal) dismissed_[0] = true;
      if (letter.kind == kJob) {
        waiting_.push_back(std::move(report));
      } else if (letter.kind == kReport) {
        deliver(std::move(report));
      }
    }
  }

  void deliver(Report report) {
    if (!world_.is_root()) return post(0, kReport, to_bytes(report));
    const auto failure = Failure::of([&] { jobs_.on_report(std::move(report)); });
    if (!failure || failure_) return;
    failure_ = failure;
    halt();
  }

  const World& world_;
  Jobs jobs_;
  Mailbox mailbox_;
  std::deque<Report> waiting_;
  std::vector<bool> dismissed_;  ///< by rank; a worker keeps its own in the first place
  std::atomic<bool> halting_ = false;
  std::optional<Failure> failure_;
};

}  // namespace

JobsEnd dispatch(const World& world, Jobs jobs,
                 const std::function<void(const Report&, const Shift&)>& perform) {
  return Dispatcher(world, std::move(jobs)).run(perform);
}

}  // namespace atta
