#pragma once

#include <span>
#include <vector>

#include "colonies/network/model/instance.hpp"

namespace atta::network {

inline constexpr std::int64_t kMaxLanes = 10'000'000;

/// What one rule gives between two places. Its limits and charges are of all that it carries.
struct Lane {
  int from = 0;
  int to = 0;
  int rule = 0;
  double distance = 0;  ///< NaN if it is not known
};

/// All lanes of a network, by receiver, then sender and mode.
class Lanes {
 public:
  /// The instance must outlive this. Throws InputError for too many, for rules that tie, and for a
  /// lane that lacks a distance which it needs.
  explicit Lanes(const Instance& instance);

  int size() const { return static_cast<int>(lanes_.size()); }
  const Lane& operator[](int lane) const { return lanes_[lane]; }
  const LaneRule& rule(int lane) const { return instance_->lanes[lanes_[lane].rule]; }
  auto into(int place) const { return indices(first_into_[place], first_into_[place + 1]); }

  /// False for one that only overrides others, or is too long.
  bool exists(int lane) const;
  /// Whether the product may leave on it in that period.
  bool carries(int lane, int product, int period) const;
  /// The lane on which it may, or −1. Without a mode, the first such.
  int find(int from, int to, int mode, int product, int period) const;

  /// For each unit of weight, unless the trucks are charged as if full.
  double unit_cost(int lane) const;
  double cost_per_load(int lane) const;
  /// For each unit of weight.
  double emissions(int lane) const;

  /// Such as "the lane from 'A' to 'B' by rail".
  std::string title(int lane) const;

 private:
  void add_lanes();
  bool is_same_route(int lane, int other) const;
  void refuse_ties() const;
  double rate(int lane) const;

  const Instance* instance_;
  std::vector<Lane> lanes_;  ///< of one pair and mode, the most specific first
  std::vector<int>
      first_rivals_;  ///< by lane: the more specific ones of its pair and mode are these
  std::vector<int> rival_ends_;
  std::vector<int> first_into_;
};

}  // namespace atta::network
