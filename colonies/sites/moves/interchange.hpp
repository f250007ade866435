// Open, close and swap moves for networks whose capacities never bind.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// Each customer's lanes, cheapest first.
class RankedLanes {
 public:
  struct Lane {
    double cost;
    int site;
  };

  /// Nothing unless each customer can always take its cheapest open site, and the lanes are few
  /// enough.
  static std::optional<RankedLanes> of(const Network& network);

  std::span<const Lane> to(int customer) const {
    return std::span(lanes_).subspan(firsts_[customer], firsts_[customer + 1] - firsts_[customer]);
  }
  /// What a customer without an open site is taken to pay: more than opening any would cost.
  double penalty() const { return penalty_; }

 private:
  std::vector<Lane> lanes_;
  std::vector<std::size_t> firsts_{0};
  double penalty_ = 0;
};

/// A set of open sites, and what every move would save. It keeps each customer's best and
/// second-best site, as in the fast interchange of Resende and Werneck (2007). One object serves
/// one thread.
class Interchange {
 public:
  static constexpr int kNone = -1;

  /// One site opens and one closes; either may be kNone.
  struct Move {
    int opening = kNone;
    int closing = kNone;
  };

  /// The first two must outlive its use.
  void reset(const Network& network, const RankedLanes& lanes, const OpenFlags& open);

  const OpenFlags& open() const { return open_; }
  /// With the penalties.
  double cost() const { return cost_; }
  bool serves_all() const { return unserved_ == 0; }
  Assignment assignment() const;

  double saving_of_opening(int site) const {
    return gains_[site] - network_->sites[site].fixed_cost;
  }
  double saving_of_closing(int site) const {
    return network_->sites[site].fixed_cost - losses_[site];
  }
  /// By the site that opens: what a swap saves beyond those two.
  std::span<const double> extras(int closing) const { return extras_[closing]; }

  /// By the statuses, groups and counts.
  bool allows(Move move) const;
  void apply(Move move);

 private:
  struct Service {
    RankedLanes::Lane first;
    RankedLanes::Lane second;
  };

  void flip(int site);
  void serve(int customer);
  void count(int customer, int sign);

  const Network* network_ = nullptr;
  const RankedLanes* lanes_ = nullptr;
  OpenFlags open_;
  int open_count_ = 0;
  std::vector<int> group_holders_;
  std::vector<Service> services_;
  std::vector<double> gains_;
  std::vector<double> losses_;
  std::vector<std::vector<double>> extras_;  ///< empty for a closed site
  double cost_ = 0;
  int unserved_ = 0;
};

}  // namespace atta::sites
