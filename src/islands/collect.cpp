#include "src/islands/collect.hpp"

#include <climits>
#include <stdexcept>
#include <utility>

#include "src/islands/backoff.hpp"
#include "src/islands/mailbox.hpp"
#include "src/islands/mpi_turn.hpp"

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

std::vector<std::string> all_gather(const World& world, std::string bytes) {
  if (world.size() == 1) return {std::move(bytes)};
  std::vector<std::int64_t> sizes(world.size(), std::ssize(bytes));
  run_request([&](MPI_Request* request) {
    MPI_Iallgather(MPI_IN_PLACE, 1, MPI_INT64_T, sizes.data(), 1, MPI_INT64_T, MPI_COMM_WORLD,
                   request);
  });
  // MPI counts in int, so they go as words.
  constexpr std::int64_t kWord = 8;
  std::vector<int> counts;
  std::vector<int> starts{0};
  for (const std::int64_t size : sizes) {
    if (size / kWord >= INT_MAX - starts.back())
      throw std::length_error("the ranks have more than 16 GiB to tell each other at once");
    starts.push_back(starts.back() + counts.emplace_back(static_cast<int>(size / kWord + 1)));
  }
  std::string all(starts.back() * kWord, 0);
  all.replace(starts[world.rank()] * kWord, bytes.size(), bytes);
  run_request([&](MPI_Request* request) {
    MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_INT64_T, all.data(), counts.data(), starts.data(),
                    MPI_INT64_T, MPI_COMM_WORLD, request);
  });
  std::vector<std::string> parts;
  for (int rank = 0; rank < world.size(); ++rank)
    parts.push_back(all.substr(starts[rank] * kWord, sizes[rank]));
  return parts;
}

void add_up(std::span<std::int64_t> words) {
  run_request([&](MPI_Request* request) {
    MPI_Iallreduce(MPI_IN_PLACE, words.data(), static_cast<int>(words.size()), MPI_INT64_T, MPI_SUM,
                   MPI_COMM_WORLD, request);
  });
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
