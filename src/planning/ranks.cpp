#include "src/planning/ranks.hpp"

#include <thread>

#include "src/islands/backoff.hpp"
#include "src/islands/mailbox.hpp"
#include "src/islands/node_counter.hpp"

namespace atta::planning {
namespace {

class Ranks final : public Peers {
 public:
  explicit Ranks(const World& world) : world_(world), counter_(world), mailbox_(world) {}

  int rank() const override { return world_.rank(); }
  int size() const override { return world_.size(); }

  std::vector<std::string> gather(std::string bytes) override {
    if (world_.is_root()) return receive(size() - 1);
    mailbox_.send(0, 0, std::move(bytes));
    return {};
  }

  std::string broadcast(std::string bytes) override {
    if (!world_.is_root()) return std::move(receive(1).front());
    const auto shared = std::make_shared<const std::string>(std::move(bytes));
    for (int other = 1; other < size(); ++other) mailbox_.send(other, 0, shared);
    receive(0);
    return *shared;
  }

  void begin_round() override { counter_.begin_round(); }
  /// The threads of a node take the tasks of its ranks.
  int next_task() override {
    const std::int64_t ticket = counter_.next();
    const std::vector<int>& ranks = counter_.ranks();
    return static_cast<int>(ticket / std::ssize(ranks) * size()) + ranks[ticket % ranks.size()];
  }

 private:
  /// Waits for so many letters, and until its own are delivered. In the order of their senders.
  std::vector<std::string> receive(int letters) {
    // The steps of an ascent are shorter than a sleep.
    constexpr int kBusyPolls = 2000;
    const Backoff backoff;
    for (int polls = 0; std::ssize(early_) < letters || !mailbox_.is_idle(); ++polls) {
      for (Letter& letter : mailbox_.receive()) early_.push_back(std::move(letter));
      polls < kBusyPolls ? std::this_thread::yield() : backoff.pause();
    }
    const auto due = std::span(early_).first(letters);
    std::ranges::sort(due, {}, &Letter::sender);
    std::vector<std::string> received;
    for (Letter& letter : due) received.push_back(std::move(letter.bytes));
    early_.erase(early_.begin(), early_.begin() + letters);
    return received;
  }

  const World& world_;
  NodeCounter counter_;
  Mailbox mailbox_;
  std::vector<Letter> early_;  ///< those of the next exchange
};

}  // namespace

std::unique_ptr<Peers> peers_in(const World& world) {
  return world.size() > 1 ? std::make_unique<Ranks>(world) : nullptr;
}

}  // namespace atta::planning
