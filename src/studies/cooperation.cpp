#include "src/studies/cooperation.hpp"

#include <utility>

#include "colonies/core/archive.hpp"
#include "src/islands/backoff.hpp"

namespace atta {

Cooperation::Cooperation(const World& world, Topology topology)
    : rank_(world.rank()),
      mailbox_(world),
      receivers_(receivers_of(world.rank(), world.size(), topology)),
      senders_left_(senders_to(world.rank(), world.size(), topology).size()) {}

Strangers Cooperation::strangers(int run, int group) {
  const auto take = [this, group] {
    poll();
    std::vector<std::pair<int, Parcel>> parcels;
    for (auto& [rank, envelope] : latest_) {
      if (envelope.group == group) parcels.emplace_back(envelope.run, std::move(envelope.parcel));
    }
    std::erase_if(latest_, [&](const auto& entry) { return entry.second.group == group; });
    return parcels;
  };
  return {[this, run, group](Parcel parcel, bool last) {
            send({run, group, std::move(parcel)}, last);
          },
          take};
}

void Cooperation::send(Envelope envelope, bool last) {
  poll();
  const auto bytes =
      std::make_shared<const std::string>(to_bytes(envelope.run, envelope.group, envelope.parcel));
  for (const int receiver : receivers_) {
    if (last || !mailbox_.is_sending(receiver, kParcel)) mailbox_.send(receiver, kParcel, bytes);
  }
  if (last) latest_[rank_] = std::move(envelope);
}

void Cooperation::poll() {
  for (const Letter& letter : mailbox_.receive()) {
    if (letter.kind == kEnd) {
      --senders_left_;
      continue;
    }
    Envelope& envelope = latest_[letter.sender];
    from_bytes(letter.bytes, envelope.run, envelope.group, envelope.parcel);
    envelope.parcel.bytes = std::ssize(letter.bytes);
  }
}

void Cooperation::finish() {
  for (const int receiver : receivers_) mailbox_.send(receiver, kEnd);
  const Backoff backoff;
  for (poll(); senders_left_ > 0 || !mailbox_.is_idle(); poll()) backoff.pause();
}

}  // namespace atta
