#pragma once

#include "colonies/purchasing/front.hpp"

namespace atta::purchasing {

/// With priorities or fees, an order may have so many items.
inline constexpr int kMaxItemsInAnOrder = 5000;

/// The exact front of a plain market: the cheapest items first, while their order's funds last.
Front plain_front(const Market& market);

/// The cheapest known way for each order to reach each level of priority. Orders share nothing, so
/// the whole front follows from these by dynamic programming.
class OrderFronts {
 public:
  struct Way {
    Cents spend = -1;  ///< −1 if none is known
    Plan suppliers;    ///< of the order's items

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& spend& suppliers;
    }
  };

  /// The market must outlive this.
  explicit OrderFronts(const Market& market);

  /// False if priorities have so many digits that levels only approximate their sums.
  bool is_exact() const { return exact_; }
  const std::vector<Way>& ways(int order) const { return ways_[order]; }

  /// The ways that beat the known ones if the order buys only from these suppliers: a knapsack
  /// problem for each level. Safe to call from many threads.
  std::vector<Way> better_ways(int order, std::span<const int> suppliers) const;
  /// These two return whether anything was new.
  bool offer(int order, Way way);
  bool offer(const Front& front);

  Front combine() const;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& ways_;
  }

 private:
  const Market* market_;
  std::vector<int> levels_;  ///< of each item
  bool exact_ = true;
  std::vector<std::vector<Way>> ways_;
};

}  // namespace atta::purchasing
