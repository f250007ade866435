#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// Of the first kMost customers.
class CustomerSet {
 public:
  static constexpr int kMost = 128;

  void flip(int customer) { words_[customer / 64] ^= std::uint64_t{1} << (customer % 64); }
  bool has(int customer) const { return (words_[customer / 64] >> (customer % 64) & 1) != 0; }
  bool meets(const CustomerSet& other) const {
    return ((words_[0] & other.words_[0]) | (words_[1] & other.words_[1])) != 0;
  }
  template <class Visitor>
  void for_each(const Visitor& visit) const {
    for (int word = 0; word < 2; ++word) {
      for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1)
        visit(64 * word + std::countr_zero(bits));
    }
  }

 private:
  std::array<std::uint64_t, 2> words_{};
};

/// One way to load a site.
struct Packing {
  CustomerSet customers;
  double cost = 0;  ///< of its lanes, less its customers' multipliers
  float waste = 0;  ///< the capacity that it leaves, as a share of all that the sites have to spare
  int site = 0;
};

/// The packings of one site, in a network without stock, of at most CustomerSet::kMost customers,
/// whose sites are all open. They keep its capacity and least load, and leave no more demand than
/// the others can hold. A depth-first search finds them, so with too few `steps` some are missed.
class SitePackings {
 public:
  /// The network must outlive this.
  SitePackings(const Network& network, int site);

  void price(std::span<const double> multipliers);
  /// Its cost is infinite if there is none.
  Packing cheapest(std::int64_t steps);
  /// Adds those that cost less than the limit, until the list has
  /// PartitioningTuning::kMostPackings. Takes the steps that it used off `steps`.
  void list(double limit, std::int64_t& steps, std::vector<Packing>& packings);

 private:
  struct Item {
    double rate;  ///< the cost of a unit
    double cost;
    double demand;
    int customer;
  };

  double linear_bound(int first, double room) const;
  template <class Visitor>
  void extend(int first, double room, double cost, const Visitor& visit);

  const Network* network_;
  int site_;
  double capacity_ = 0;
  double spare_ = 0;
  double most_waste_ = 0;

  std::vector<Item> items_;  ///< by rising rate
  std::vector<double> demands_before_;
  std::vector<double> costs_before_;
  int gainful_ = 0;  ///< so many items have a negative cost

  double limit_ = 0;
  std::int64_t steps_left_ = 0;
  CustomerSet chosen_;
};

}  // namespace atta::sites
