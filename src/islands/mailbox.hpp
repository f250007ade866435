#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "src/islands/world.hpp"

namespace atta {

struct Letter {
  int sender = 0;
  int kind = 0;
  std::string bytes;
};

/// Carries bytes between ranks without ever blocking. Letters from one sender arrive in order.
/// Making one is collective; before it goes, every letter must be delivered.
class Mailbox {
 public:
  /// Longer letters travel in parts, since MPI counts bytes in an `int`.
  static constexpr std::size_t kLargestPart = std::size_t{1} << 30;
  static constexpr int kPartsPerRank = 4;
  /// No further part is picked up while so much is arriving, however many ranks write to this one.
  static constexpr std::size_t kBytesAtOnce = std::size_t{4} << 20;

  explicit Mailbox(const World& world, std::size_t largest_part = kLargestPart);
  Mailbox(const Mailbox&) = delete;
  Mailbox& operator=(const Mailbox&) = delete;
  ~Mailbox();

  /// To another rank. `kind` is from 0 to 1000.
  void send(int receiver, int kind, const std::shared_ptr<const std::string>& bytes);
  void send(int receiver, int kind, std::string bytes = {});

  /// Moves all traffic along, and hands over the letters that are complete. It picks up only a few
  /// parts for each rank, or senders that write faster than this rank reads would keep it here.
  std::vector<Letter> receive();

  /// Whether a letter of this kind has not been picked up yet.
  bool is_sending(int receiver, int kind);
  bool is_idle() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace atta
