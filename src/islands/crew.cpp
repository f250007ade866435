#include "src/islands/crew.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "colonies/core/archive.hpp"
#include "src/islands/backoff.hpp"

namespace atta {

Crew::Crew(const World& world, std::vector<int> senders, std::vector<int> receivers,
           ParcelQueues parcels, Delivery delivery, SnapshotHooks hooks)
    : world_(world),
      mailbox_(world),
      senders_(std::move(senders)),
      receivers_(std::move(receivers)),
      parcels_(std::move(parcels)),
      delivery_(delivery),
      hooks_(std::move(hooks)) {
  for (const int receiver : receivers_) untaken_[receiver] = 0;
}

void Crew::tell_root(Kind kind, std::string bytes) {
  world_.is_root() ? read_at_root({0, kind, std::move(bytes)})
                   : mailbox_.send(0, kind, std::move(bytes));
}

void Crew::poll() {
  for (const Letter& letter : mailbox_.receive()) read(letter);
  save_if_marked();
}

void Crew::read(const Letter& letter) {
  if (letter.kind == kParcel) {
    read_parcel(letter);
  } else if (letter.kind == kMarker || letter.kind == kSaveOrder) {
    std::int64_t number = 0;
    from_bytes(letter.bytes, number);
    begin_snapshot(number);
    if (snapshot_ && letter.kind == kMarker) snapshot_->unmarked_senders.erase(letter.sender);
  } else if (letter.kind == kReceipt) {
    --untaken_.at(letter.sender);
  } else if (letter.kind == kLastReceipt) {
    untaken_.erase(letter.sender);
  } else if (letter.kind == kHalt) {
    halted_ = true;
  } else {
    read_at_root(letter);
  }
}

void Crew::read_parcel(const Letter& letter) {
  Parcel parcel;
  from_bytes(letter.bytes, parcel);
  parcel.bytes = std::ssize(letter.bytes);
  if (snapshot_) snapshot_->note(letter.sender, parcel);
  if (parcel.last) finished_senders_.insert(letter.sender);
  if (parcel.paused) {
    paused_senders_.insert(letter.sender);
  } else {
    if (may_be_dropped(parcel)) parcels_[letter.sender].clear();
    parcels_[letter.sender].push_back(std::move(parcel));
  }
}

void Crew::read_at_root(const Letter& letter) {
  if (letter.kind == kBest) {
    double cost = kInfinity;
    from_bytes(letter.bytes, cost);
    report_best(cost);
  } else if (letter.kind == kHaltRequest) {
    call_halt();
  } else if (letter.kind == kBrief) {
    from_bytes(letter.bytes, briefs_[letter.sender]);
    report_best(briefs_[letter.sender].best_cost());
    if (std::ssize(briefs_) == world_.size()) call_halt();
  } else if (letter.kind == kFarewell) {
    if (!letter.bytes.empty()) from_bytes(letter.bytes, failures_[letter.sender]);
    ++farewells_;
  } else if (letter.kind == kFrame) {
    frames_[letter.sender] = letter.bytes;
    if (std::ssize(frames_) < world_.size()) return;
    std::vector<std::string> frames;
    for (auto& [rank, frame] : std::exchange(frames_, {})) frames.push_back(std::move(frame));
    if (Failure::note(failure_, [&] { hooks_.commit(frames); })) call_halt();
    since_commit_.emplace();
  }
}

void Crew::send(const Parcel& parcel) {
  std::shared_ptr<const std::string> bytes;
  for (const int receiver : receivers_) {
    if (may_be_dropped(parcel) && mailbox_.is_sending(receiver, kParcel)) continue;
    if (!bytes) bytes = std::make_shared<const std::string>(to_bytes(parcel));
    mailbox_.send(receiver, kParcel, bytes);
  }
  if (delivery_ == Delivery::kLatest) return;
  for (auto& [receiver, count] : untaken_) ++count;
}

std::optional<Parcel> Crew::take(int sender) {
  auto& queue = parcels_[sender];
  if (queue.empty()) return std::nullopt;
  Parcel parcel = std::move(queue.front());
  queue.pop_front();
  if (delivery_ == Delivery::kAll) mailbox_.send(sender, kReceipt);
  return parcel;
}

bool Crew::exhausted(int sender) const {
  const auto queue = parcels_.find(sender);
  return finished_senders_.contains(sender) && !paused_senders_.contains(sender) &&
         (queue == parcels_.end() || queue->second.empty());
}

bool Crew::is_far_ahead() const {
  // Ranks in step leave two: the one just sent, and the one that the receiver is about to take.
  constexpr int kMostUntaken = 3;
  return std::ranges::any_of(untaken_, [](const auto& own) { return own.second > kMostUntaken; });
}

ParcelQueues Crew::waiting_parcels() const {
  ParcelQueues waiting = parcels_;
  for (auto& [sender, queue] : waiting)
    std::erase_if(queue, [](const Parcel& parcel) { return parcel.last; });
  return waiting;
}

void Crew::call_halt() {
  if (halted_ || std::exchange(halt_requested_, true)) return;
  if (!world_.is_root()) return mailbox_.send(0, kHaltRequest);
  halted_ = true;
  for (int rank = 1; rank < world_.size(); ++rank) mailbox_.send(rank, kHalt);
}

void Crew::save_if_due(double period) {
  if (halted_ || !since_commit_ || since_commit_->seconds() < period) return;
  since_commit_.reset();
  begin_snapshot(snapshots_begun_ + 1);
  for (int rank = 1; rank < world_.size() && !halted_; ++rank)
    mailbox_.send(rank, kSaveOrder, to_bytes(snapshots_begun_));
  save_if_marked();
}

void Crew::begin_snapshot(std::int64_t number) {
  if (number <= snapshots_begun_ || halted_ || halt_requested_) return;
  snapshots_begun_ = number;
  if (Failure::note(failure_, [&] { snapshot_ = {hooks_.note_state(), waiting_parcels(), {}}; }))
    call_halt();
  if (!snapshot_) return;
  // A sender's last parcel stands for all its markers.
  for (const int sender : senders_) {
    if (!finished_senders_.contains(sender)) snapshot_->unmarked_senders.insert(sender);
  }
  if (has_sent_last_) return;
  for (const int receiver : receivers_) mailbox_.send(receiver, kMarker, to_bytes(number));
}

void Crew::save_if_marked() {
  if (!snapshot_ || !snapshot_->unmarked_senders.empty()) return;
  Snapshot done = std::move(*snapshot_);
  snapshot_.reset();
  const auto send_frame = [&] { tell_root(kFrame, done.save(std::move(done.parcels))); };
  if (!halted_ && Failure::note(failure_, send_frame)) call_halt();
}

void Crew::wait_until(const std::function<bool()>& is_done,
                      const std::function<void()>& meanwhile) {
  const Backoff backoff;
  for (poll(); !is_done(); poll()) {
    meanwhile();
    backoff.pause();
  }
}

void Crew::report_best(double cost) {
  if (cost >= best_reported_ || (!world_.is_root() && mailbox_.is_sending(0, kBest))) return;
  best_reported_ = cost;
  if (!world_.is_root()) mailbox_.send(0, kBest, to_bytes(cost));
}

CrewReport Crew::finish(Parcel last, const io::ColonyRecord& brief,
                        const std::optional<Failure>& failure,
                        const std::function<void()>& while_waiting) {
  if (failure) failure_ = failure;
  last.last = has_sent_last_ = true;
  send(last);
  for (const int sender : senders_) mailbox_.send(sender, kLastReceipt);
  tell_root(kBrief, to_bytes(brief));
  wait_until([&] { return halted_; }, while_waiting);
  tell_root(kFarewell, failure_ ? to_bytes(*failure_) : "");
  wait_until(
      [&] {
        return (!world_.is_root() || farewells_ == world_.size()) &&
               finished_senders_.size() == senders_.size() && untaken_.empty() &&
               mailbox_.is_idle();
      },
      while_waiting);

  CrewReport crew_report;
  for (auto& entry : briefs_) crew_report.briefs.push_back(std::move(entry.second));
  if (!failures_.empty()) {
    const auto& [rank, first] = *failures_.begin();
    crew_report.failure = first;
    if (world_.size() > 1)
      crew_report.failure->message = fmt::format("rank {}: {}", rank, first.message);
  }
  return crew_report;
}

}  // namespace atta
