#pragma once

#include <span>
#include <vector>

namespace atta::transport {

/// The single-sink fixed-charge transportation problem:
///     min Σ (c_i·x_i + g_i·z_i)   with Σ x_i = amount, 0 ≤ x_i ≤ most_i·z_i and z_i in {0, 1}.
/// Some optimum fills all the items that it takes, but for one. A depth-first search adds items in
/// the order of c + g / most until they cover the amount, and the dearest that can gives back the
/// excess.
class FixedChargeKnapsack {
 public:
  struct Item {
    double unit_cost;
    double charge;  ///< not negative
    double most;    ///< positive
    int id;
  };
  struct Share {
    int id;
    double amount;
  };

  void clear();
  void add(const Item& item);
  /// The least cost, or infinity if the items fall short. If `steps` do not finish the search, it
  /// is a lower bound. The items are used up.
  double solve(double amount, int steps);
  /// The best choice that was found.
  std::span<const Share> shares() const { return shares_; }

 private:
  struct Rated {
    double rate;
    int item;
  };

  const Rated* ranked(int rank);
  double linear_bound(int rank, double room);
  void search(int rank, double room, double cost);
  void close_cover(double excess, double cost);

  std::vector<Item> items_;
  std::vector<Rated> rated_;  ///< a heap, and behind it the cheapest in falling order
  int sorted_ = 0;
  std::vector<int> path_;
  std::vector<Share> shares_;
  double best_ = 0;
  double unexplored_ = 0;
  int steps_left_ = 0;
};

}  // namespace atta::transport
