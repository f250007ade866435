#include "src/islands/crew.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "colonies/core/archive.hpp"

namespace atta {

Crew::Crew(const World& world, std::vector<int> senders, std::vector<int> receivers,
           ParcelQueues& parcels, Delivery delivery)
    : world_(world),
      mailbox_(world),
      senders_(std::move(senders)),
      receivers_(std::move(receivers)),
      parcels_(parcels),
      delivery_(delivery) {}

void Crew::post(int receiver, Kind kind, std::string bytes) {
  mailbox_.send(receiver, kind, std::make_shared<const std::string>(std::move(bytes)));
}

void Crew::poll() {
  for (const Letter& letter : mailbox_.receive()) read(letter);
}

void Crew::read(const Letter& letter) {
  if (letter.kind == kParcel) {
    Parcel parcel;
    from_bytes(letter.bytes, parcel);
    parcel.bytes = static_cast<std::int64_t>(letter.bytes.size());
    if (parcel.last) finished_senders_.insert(letter.sender);
    if (parcel.paused) {
      paused_senders_.insert(letter.sender);
    } else {
      if (may_be_dropped(parcel)) parcels_[letter.sender].clear();
      parcels_[letter.sender].push_back(std::move(parcel));
    }
  } else if (letter.kind == kBest) {
    double cost = kInfinity;
    from_bytes(letter.bytes, cost);
    report_best(cost);
  } else if (letter.kind == kRecord) {
    io::ColonyRecord record;
    Failure failure;
    from_bytes(letter.bytes, record, failure);
    file_record(std::move(record), failure);
  } else if (letter.kind == kHaltRequest) {
    call_halt();
  } else {
    halted_ = true;
  }
}

void Crew::send(const Parcel& parcel) {
  std::shared_ptr<const std::string> bytes;
  for (const int receiver : receivers_) {
    if (may_be_dropped(parcel) && mailbox_.is_sending(receiver, kParcel)) continue;
    if (!bytes) bytes = std::make_shared<const std::string>(to_bytes(parcel));
    mailbox_.send(receiver, kParcel, bytes);
  }
}

std::optional<Parcel> Crew::take(int sender) {
  auto& queue = parcels_[sender];
  if (queue.empty()) return std::nullopt;
  Parcel parcel = std::move(queue.front());
  queue.pop_front();
  return parcel;
}

bool Crew::exhausted(int sender) const {
  const auto queue = parcels_.find(sender);
  return finished_senders_.contains(sender) && !paused_senders_.contains(sender) &&
         (queue == parcels_.end() || queue->second.empty());
}

void Crew::call_halt() {
  if (halted_ || std::exchange(halt_requested_, true)) return;
  if (!world_.is_root()) return post(0, kHaltRequest);
  halted_ = true;
  for (int rank = 1; rank < world_.size(); ++rank) post(rank, kHalt);
}

void Crew::report_best(double cost) {
  if (cost >= best_reported_ || (!world_.is_root() && mailbox_.is_sending(0, kBest))) return;
  best_reported_ = cost;
  if (!world_.is_root()) post(0, kBest, to_bytes(cost));
}

void Crew::file_record(io::ColonyRecord record, const Failure& failure) {
  const int rank = record.rank;
  if (record.stop == io::StopReason::kError) failures_[rank] = failure;
  report_best(record.best_cost());
  records_[rank] = std::move(record);
  if (static_cast<int>(records_.size()) == world_.size()) call_halt();
}

RunOutcome Crew::finish(Parcel last, io::ColonyRecord record, const std::optional<Failure>& failure,
                        const std::function<void()>& while_waiting) {
  last.last = true;
  send(last);
  if (world_.is_root()) {
    file_record(std::move(record), failure.value_or(Failure{}));
  } else {
    post(0, kRecord, to_bytes(record, failure.value_or(Failure{})));
  }
  const auto settled = [&] {
    const bool has_records =
        !world_.is_root() || static_cast<int>(records_.size()) == world_.size();
    return halted_ && has_records && finished_senders_.size() == senders_.size() &&
           mailbox_.is_idle();
  };
  for (poll(); !settled(); poll()) {
    while_waiting();
    pause_briefly();
  }

  // A sender that has stopped for good says so again in each leg.
  for (auto& [sender, queue] : parcels_)
    std::erase_if(queue, [](const Parcel& parcel) { return parcel.last; });

  RunOutcome outcome;
  for (auto& entry : records_) outcome.colonies.push_back(std::move(entry.second));
  if (!failures_.empty()) {
    const auto& [rank, first] = *failures_.begin();
    outcome.failure = first;
    if (world_.size() > 1)
      outcome.failure->message = fmt::format("rank {}: {}", rank, first.message);
  }
  return outcome;
}

}  // namespace atta
