#include "src/planning/team.hpp"

#include <stdexcept>
#include <thread>

#include "colonies/core/error.hpp"
#include "src/islands/backoff.hpp"

namespace atta::planning {
namespace {

struct Contribution {
  std::string bytes;
  double seconds = 0;
  bool interrupted = false;
  bool bad_input = false;
  std::string error;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& bytes& seconds& interrupted& bad_input& error;
  }
};

}  // namespace

Team::Team(const World& world, int threads, Stopwatch watch, const std::atomic<bool>& interrupt)
    : Team(world, threads, watch, interrupt, 0) {}

Team::Team(const World& world, int threads, Stopwatch watch, const std::atomic<bool>& interrupt,
           double earlier_seconds)
    : world_(&world),
      threads_(threads),
      workers_(world.size() * world.from_root(threads)),
      watch_(watch),
      interrupt_(&interrupt),
      earlier_seconds_(earlier_seconds),
      seconds_(earlier_seconds + (world.size() == 1 ? watch.seconds() : 0)),
      counter_(world),
      mailbox_(world.size() > 1 ? std::make_unique<Mailbox>(world) : nullptr) {}

void Team::add_earlier_seconds(double seconds) {
  earlier_seconds_ += seconds;
  seconds_ += seconds;
}

int Team::next_task() {
  const std::int64_t ticket = counter_.next();
  const std::vector<int>& ranks = counter_.ranks();
  return static_cast<int>(ticket / std::ssize(ranks) * world_->size()) +
         ranks[ticket % ranks.size()];
}

/// Waits for so many letters, and until its own are delivered. By sender.
std::vector<std::string> Team::receive(int letters) {
  // The steps of an ascent are shorter than a sleep.
  constexpr int kBusyPolls = 2000;
  const Backoff backoff;
  for (int polls = 0; std::ssize(early_) < letters || !mailbox_->is_idle(); ++polls) {
    for (Letter& letter : mailbox_->receive()) early_.push_back(std::move(letter));
    polls < kBusyPolls ? std::this_thread::yield() : backoff.pause();
  }
  std::vector<std::string> received(world_->size());
  for (int index = 0; index < letters; ++index)
    received[early_[index].sender] = std::move(early_[index].bytes);
  early_.erase(early_.begin(), early_.begin() + letters);
  return received;
}

std::vector<std::string> Team::exchange(const std::function<std::string()>& work) {
  std::vector<Contribution> all(1);
  Contribution& own = all[0];
  try {
    own.bytes = work();
  } catch (const Halted&) {
    own.interrupted = true;
  } catch (const std::exception& error) {
    own.bad_input = dynamic_cast<const InputError*>(&error) != nullptr;
    own.error =
        dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
  }
  own.interrupted = *interrupt_;
  own.seconds = watch_.seconds();

  if (mailbox_ && world_->is_root()) {
    const std::vector<std::string> parts = receive(world_->size() - 1);
    for (int rank = 1; rank < world_->size(); ++rank) from_bytes(parts[rank], all.emplace_back());
    all[0].seconds = watch_.seconds();
    const auto bytes = std::make_shared<const std::string>(to_bytes(all));
    for (int rank = 1; rank < world_->size(); ++rank) mailbox_->send(rank, 0, bytes);
    receive(0);
  } else if (mailbox_) {
    mailbox_->send(0, 0, to_bytes(own));
    from_bytes(receive(1)[0], all);
  }

  seconds_ = earlier_seconds_ + all[0].seconds;
  std::vector<std::string> parts;
  for (Contribution& part : all) {
    if (part.bad_input) throw InputError(part.error);
    if (!part.error.empty()) throw std::runtime_error(part.error);
    parts.push_back(std::move(part.bytes));
  }
  if (std::ranges::any_of(all, &Contribution::interrupted)) throw Halted();
  return parts;
}

}  // namespace atta::planning
