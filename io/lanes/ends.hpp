// The places at the two ends of lanes, and lanes that are given one way only.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/name_index.hpp"

namespace atta::io {

/// Both must outlive this. They may be one index, or share names.
class Ends {
 public:
  /// −1 for what it is not.
  struct Place {
    int sender = -1;
    int receiver = -1;

    bool is_known() const { return sender >= 0 || receiver >= 0; }
  };

  Ends(const NameIndex& senders, const NameIndex& receivers);

  const NameIndex& senders() const { return *senders_; }
  const NameIndex& receivers() const { return *receivers_; }
  int sender_count() const { return static_cast<int>(senders_->names().size()); }
  int receiver_count() const { return static_cast<int>(receivers_->names().size()); }

  /// By its name or ID as written, or else loosely.
  Place find(std::string_view name) const;
  /// The receiver with a sender's name, or −1.
  int namesake(int sender) const { return namesakes_[sender]; }
  int sender_named_as(int receiver) const { return senders_named_[receiver]; }
  int namesake_count() const { return namesake_count_; }
  /// Between different places that both send and receive, counting each way as one.
  std::int64_t shared_pairs() const {
    return std::int64_t{namesake_count_} * (namesake_count_ - 1) / 2;
  }

 private:
  const NameIndex* senders_;
  const NameIndex* receivers_;
  std::vector<int> namesakes_;
  std::vector<int> senders_named_;
  int namesake_count_ = 0;
};

/// Judges whether a matrix or a list gives each pair of places only once.
class Halves {
 public:
  explicit Halves(const Ends& ends);

  void add_both_ways() { has_both_ways_ = true; }
  /// For a lane that is there only if the way back serves for it.
  void add_gain(int sender, int receiver);

  bool has_both_ways() const { return has_both_ways_; }
  std::int64_t gains() const { return gains_; }
  /// Prices are seldom the same both ways, so only a whole triangle of them counts.
  bool is_half(bool of_distances) const;
  /// Raises the doubt that `two_way` settles.
  void doubt(const Origin& origin, Faults& faults) const;

 private:
  const Ends& ends_;
  std::vector<bool> sends_;
  std::vector<bool> receives_;
  std::pair<int, int> first_gain_;
  std::int64_t gains_ = 0;
  bool has_both_ways_ = false;
  bool forks_ = false;
};

}  // namespace atta::io
