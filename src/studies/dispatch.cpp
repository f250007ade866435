#include "src/studies/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/deadline.hpp"
#include "src/islands/backoff.hpp"
#include "src/islands/mailbox.hpp"

namespace atta {
namespace {

using Perform = std::function<void(const Report&, const Shift&)>;

/// A worker sends reports, may give jobs back, and says when it is free. The root answers that with
/// a batch or, once all are free and nothing is left, with a dismissal. It may send one order to
/// halt before that.
enum DispatchKind { kReports, kReturned, kFree, kHalted, kBatch, kHalt, kDismissal };

/// A batch is meant to take so long. After twice as long, a worker gives the rest back.
constexpr double kBatchSeconds = 0.25;
/// The root puts no more jobs into a batch once it has so many bytes.
constexpr std::size_t kLargestBatchBytes = std::size_t{1} << 20;

class Foreman {
 public:
  Foreman(const World& world, Jobs jobs)
      : world_(world),
        jobs_(std::move(jobs)),
        mailbox_(world),
        waiting_(jobs_.waiting.begin(), jobs_.waiting.end()) {
    for (int rank = 1; rank < world.size(); ++rank) free_.emplace_back(rank, 1);
  }

  JobsEnd run(const Perform& perform) {
    const Shift shift{halting_, [&] { poll(); }, [&](const Report& report) { file(report); }};
    Backoff backoff;
    // The root keeps one job for itself at the start.
    for (poll(1); !waiting_.empty() || std::ssize(free_) < world_.size() - 1; poll()) {
      if (waiting_.empty()) {
        backoff.pause();
      } else if (const auto order = next_order()) {
        perform(fetched(*order, jobs_.folder), shift);
        backoff.reset();
      }
    }
    for (int rank = 1; rank < world_.size(); ++rank) mailbox_.send(rank, kDismissal);
    for (backoff.reset(); mailbox_.receive(), !mailbox_.is_idle();) backoff.pause();
    return {halting_ && !failure_, failure_};
  }

 private:
  void poll(int jobs_kept = 0) {
    if (jobs_.interrupt) halt();
    for (const Letter& letter : mailbox_.receive()) read(letter);
    while (!free_.empty() && std::ssize(waiting_) > jobs_kept) assign_a_batch();
  }

  void read(const Letter& letter) {
    if (letter.kind == kReports) {
      std::vector<Report> reports;
      from_bytes(letter.bytes, reports);
      for (const Report& report : reports) file(report);
    } else if (letter.kind == kReturned) {
      std::vector<int> jobs;
      from_bytes(letter.bytes, jobs);
      if (!halting_) waiting_.insert(waiting_.begin(), jobs.begin(), jobs.end());
    } else {
      if (letter.kind == kHalted) halt();
      from_bytes(letter.bytes, free_.emplace_back(letter.sender, 1).second);
    }
  }

  /// Batches shrink towards the end, so that all ranks finish together.
  void assign_a_batch() {
    const auto [rank, wanted] = free_.front();
    const std::int64_t count =
        std::clamp<std::int64_t>(std::ssize(waiting_) / world_.size() / 2, 1, wanted);
    std::vector<Report> batch;
    for (std::size_t bytes = 0; std::ssize(batch) < count && bytes < kLargestBatchBytes;) {
      auto order = next_order();
      if (!order) break;
      bytes += batch.emplace_back(std::move(*order)).bytes.size();
    }
    if (batch.empty()) return;
    mailbox_.send(rank, kBatch, to_bytes(batch));
    free_.pop_front();
  }

  std::optional<Report> next_order() {
    std::optional<Report> order;
    const int job = waiting_.front();
    waiting_.pop_front();
    if (Failure::note(failure_, [&] { order = jobs_.order_of(job); })) halt();
    return order;
  }

  void file(const Report& report) {
    if (Failure::note(failure_, [&] { jobs_.on_report(report); })) halt();
  }

  void halt() {
    if (halting_.exchange(true)) return;
    waiting_.clear();
    for (int rank = 1; rank < world_.size(); ++rank) mailbox_.send(rank, kHalt);
  }

  const World& world_;
  Jobs jobs_;
  Mailbox mailbox_;
  std::deque<int> waiting_;
  std::deque<std::pair<int, std::int64_t>> free_;  ///< workers, and how many jobs they ask for
  std::atomic<bool> halting_ = false;
  std::optional<Failure> failure_;
};

class Worker {
 public:
  Worker(const World& world, Jobs jobs) : jobs_(std::move(jobs)), mailbox_(world) {}

  void run(const Perform& perform) {
    Backoff backoff;
    for (read_mail(); !is_dismissed_ || !mailbox_.is_idle(); read_mail()) {
      if (!batch_.empty()) {
        work_through_batch(perform);
        backoff.reset();
      } else {
        backoff.pause();
      }
    }
  }

 private:
  void work_through_batch(const Perform& perform) {
    const Shift shift{halting_, [&] { poll(); },
                      [&](Report report) { deliver(std::move(report)); }};
    batch_watch_ = {};
    double done = 0;
    for (; !batch_.empty() && !halting_; poll()) {
      Report order = std::move(batch_.front());
      batch_.pop_front();
      perform(fetched(std::move(order), jobs_.folder), shift);
      ++done;
    }
    batch_.clear();
    send_reports();
    const double fitting = done * std::min(2.0, kBatchSeconds / batch_watch_.seconds());
    mailbox_.send(0, halting_ ? kHalted : kFree,
                  to_bytes(static_cast<std::int64_t>(std::max(1.0, fitting))));
  }

  void read_mail() {
    if (jobs_.interrupt) halting_ = true;
    for (const Letter& letter : mailbox_.receive()) {
      if (letter.kind == kHalt) halting_ = true;
      if (letter.kind == kDismissal) is_dismissed_ = true;
      if (letter.kind != kBatch) continue;
      std::vector<Report> batch;
      from_bytes(letter.bytes, batch);
      batch_.assign(std::make_move_iterator(batch.begin()), std::make_move_iterator(batch.end()));
    }
  }

  void poll() {
    read_mail();
    if (batch_watch_.seconds() < 2 * kBatchSeconds) return;
    send_reports();
    std::vector<int> jobs;
    for (const Report& order : std::exchange(batch_, {})) jobs.push_back(order.job);
    if (!jobs.empty()) mailbox_.send(0, kReturned, to_bytes(jobs));
  }

  void deliver(Report report) {
    const bool is_under_way = !report.finished;
    // If the folder does not take it, the root tries the checkpoint itself, and reports the cause.
    if (is_under_way && jobs_.folder && report.bytes.size() > io::StateFolder::kLargestStateSent)
      Failure::of([&] { report.bytes = jobs_.folder->stow(report.job, report.bytes); });
    reports_.push_back(std::move(report));
    if (is_under_way) send_reports();
  }

  void send_reports() {
    if (!reports_.empty()) mailbox_.send(0, kReports, to_bytes(std::exchange(reports_, {})));
  }

  Jobs jobs_;
  Mailbox mailbox_;
  std::deque<Report> batch_;
  Stopwatch batch_watch_;
  std::vector<Report> reports_;  ///< not yet sent
  std::atomic<bool> halting_ = false;
  bool is_dismissed_ = false;
};

}  // namespace

Report fetched(Report report, const std::optional<io::StateFolder>& folder) {
  if (!folder) return report;
  const auto failure = Failure::of([&] { report.bytes = folder->fetch(std::move(report.bytes)); });
  if (!failure) return report;
  fmt::print(stderr, "atta: warning: {}; that run or path starts again\n", failure->message);
  return {report.job};
}

JobsEnd dispatch(const World& world, Jobs jobs, const Perform& perform) {
  if (world.is_root()) return Foreman(world, std::move(jobs)).run(perform);
  Worker(world, std::move(jobs)).run(perform);
  return {};
}

}  // namespace atta
