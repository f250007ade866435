#include "src/islands/mailbox.hpp"

#include <algorithm>
#include <deque>
#include <list>
#include <map>
#include <utility>

#include "src/islands/mpi_turn.hpp"

namespace atta {
namespace {

// A part's tag is twice the letter's kind, plus one if more parts follow.

struct Outgoing {
  int receiver;
  int kind;
  std::shared_ptr<const std::string> bytes;
  MPI_Request request = MPI_REQUEST_NULL;
};

struct Incoming {
  int tag;
  std::string bytes;
  MPI_Request request = MPI_REQUEST_NULL;
};

/// What is arriving from one sender.
struct Lane {
  std::deque<Incoming> parts;
  std::string assembled;
};

}  // namespace

struct Mailbox::State {
  MPI_Comm communicator = MPI_COMM_NULL;
  std::size_t largest_part = 0;
  int parts_at_once = 0;
  std::list<Outgoing> outgoing;
  std::map<int, Lane> lanes;

  void start_receiving() {
    std::size_t arriving = 0;
    for (const auto& [sender, lane] : lanes) {
      for (const Incoming& part : lane.parts) arriving += part.bytes.size();
    }
    for (int part = 0; part < parts_at_once && arriving < kBytesAtOnce; ++part) {
      int found = 0;
      MPI_Message message = MPI_MESSAGE_NULL;
      MPI_Status status;
      MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator, &found, &message, &status);
      if (found == 0) return;
      int count = 0;
      MPI_Get_count(&status, MPI_BYTE, &count);
      arriving += count;
      auto& parts = lanes[status.MPI_SOURCE].parts;
      parts.push_back({status.MPI_TAG, std::string(count, '\0')});
      MPI_Imrecv(parts.back().bytes.data(), count, MPI_BYTE, &message, &parts.back().request);
    }
  }
};

Mailbox::Mailbox(const World& world, std::size_t largest_part) : state_(std::make_unique<State>()) {
  state_->largest_part = largest_part;
  state_->parts_at_once = kPartsPerRank * world.size();
  if (world.size() == 1) return;
  const MpiTurn turn = take_turn_together();
  MPI_Comm_dup(MPI_COMM_WORLD, &state_->communicator);
}

Mailbox::~Mailbox() {
  if (state_->communicator == MPI_COMM_NULL) return;
  const MpiTurn turn = take_turn();
  MPI_Comm_free(&state_->communicator);
}

void Mailbox::send(int receiver, int kind, const std::shared_ptr<const std::string>& bytes) {
  const MpiTurn turn = take_turn();
  std::size_t sent = 0;
  do {
    const std::size_t count = std::min(state_->largest_part, bytes->size() - sent);
    const int tag = 2 * kind + (sent + count < bytes->size() ? 1 : 0);
    state_->outgoing.push_back({receiver, kind, bytes});
    // Synchronous, so that `is_sending` tells whether the receiver keeps up.
    MPI_Issend(bytes->data() + sent, static_cast<int>(count), MPI_BYTE, receiver, tag,
               state_->communicator, &state_->outgoing.back().request);
    sent += count;
  } while (sent < bytes->size());
}

void Mailbox::send(int receiver, int kind, std::string bytes) {
  send(receiver, kind, std::make_shared<const std::string>(std::move(bytes)));
}

std::vector<Letter> Mailbox::receive() {
  if (state_->communicator == MPI_COMM_NULL) return {};
  const MpiTurn turn = take_turn();
  state_->outgoing.remove_if([](Outgoing& part) { return is_done(part.request); });
  state_->start_receiving();
  std::vector<Letter> letters;
  for (auto& [sender, lane] : state_->lanes) {
    for (; !lane.parts.empty() && is_done(lane.parts.front().request); lane.parts.pop_front()) {
      Incoming& part = lane.parts.front();
      lane.assembled =
          lane.assembled.empty() ? std::move(part.bytes) : std::move(lane.assembled) + part.bytes;
      if (part.tag % 2 == 0)
        letters.push_back({sender, part.tag / 2, std::exchange(lane.assembled, {})});
    }
  }
  std::erase_if(state_->lanes, [](const auto& entry) {
    return entry.second.parts.empty() && entry.second.assembled.empty();
  });
  return letters;
}

bool Mailbox::is_sending(int receiver, int kind) {
  const MpiTurn turn = take_turn();
  return std::any_of(state_->outgoing.begin(), state_->outgoing.end(), [&](Outgoing& part) {
    return part.receiver == receiver && part.kind == kind && !is_done(part.request);
  });
}

bool Mailbox::is_idle() const { return state_->outgoing.empty(); }

}  // namespace atta
