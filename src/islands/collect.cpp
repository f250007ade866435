#include "src/islands/collect.hpp"

#include <utility>

#include "src/islands/backoff.hpp"
#include "src/islands/mailbox.hpp"

namespace atta {
namespace {

/// Waits for so many letters, and until its own are delivered. By sender.
std::vector<std::string> settle_mail(const World& world, Mailbox& mailbox, int expected) {
  std::vector<std::string> received(world.size());
  for (const Backoff backoff; expected > 0 || !mailbox.is_idle();) {
    std::vector<Letter> letters = mailbox.receive();
    if (letters.empty()) backoff.pause();
    for (Letter& letter : letters) {
      received[letter.sender] = std::move(letter.bytes);
      --expected;
    }
  }
  return received;
}

}  // namespace

std::vector<std::string> gather(const World& world, std::string bytes) {
  Mailbox mailbox(world);
  if (!world.is_root()) {
    mailbox.send(0, 0, std::move(bytes));
    settle_mail(world, mailbox, 0);
    return {};
  }
  std::vector<std::string> parts = settle_mail(world, mailbox, world.size() - 1);
  parts[0] = std::move(bytes);
  return parts;
}

std::string broadcast(const World& world, std::string bytes) {
  Mailbox mailbox(world);
  if (!world.is_root()) return settle_mail(world, mailbox, 1)[0];
  const auto shared = std::make_shared<const std::string>(std::move(bytes));
  for (int rank = 1; rank < world.size(); ++rank) mailbox.send(rank, 0, shared);
  settle_mail(world, mailbox, 0);
  return *shared;
}

std::string scatter(const World& world, std::vector<std::string> parts) {
  Mailbox mailbox(world);
  if (!world.is_root()) return settle_mail(world, mailbox, 1)[0];
  for (int rank = 1; rank < world.size(); ++rank) mailbox.send(rank, 0, std::move(parts.at(rank)));
  settle_mail(world, mailbox, 0);
  return std::move(parts[0]);
}

void serve(const World& world, const std::string& bytes,
           const std::function<void(const Fetch&)>& work) {
  Mailbox mailbox(world);
  if (!world.is_root()) {
    while (settle_mail(world, mailbox, 1)[0] == "send") mailbox.send(0, 0, bytes);
    return;
  }
  const auto dismiss = [&] {
    for (int rank = 1; rank < world.size(); ++rank) mailbox.send(rank, 0, "go");
    settle_mail(world, mailbox, 0);
  };
  try {
    work([&](int rank) {
      if (rank == 0) return bytes;
      mailbox.send(rank, 0, "send");
      return std::move(settle_mail(world, mailbox, 1)[rank]);
    });
  } catch (...) {
    dismiss();
    throw;
  }
  dismiss();
}

}  // namespace atta
