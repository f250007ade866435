#pragma once

#include <span>
#include <vector>

namespace atta {

/// The 0-1 knapsack problem with real weights, by a search that works outwards from the item at
/// which the greedy packing breaks off (Pisinger 1995). One object serves one thread.
class Knapsack {
 public:
  struct Item {
    double profit;  ///< positive
    double weight;  ///< not negative
    int id;
    double ratio = profit / weight;
    bool packed = false;
  };

  struct Result {
    double bound = 0;  ///< no packing earns more; the optimum unless the search was cut short
    double linear_bound = 0;  ///< if items could be split
    double price = 0;         ///< what a unit more of capacity would add to that
  };

  /// Reorders the items, and marks the best packing that it finds within so many steps. It does
  /// not search if no packing can earn more than `wanted`.
  Result solve(std::span<Item> items, double capacity, int steps, double wanted = 0);

 private:
  void search(int below, int above, double profit, double room);

  std::span<Item> items_;
  std::vector<int> flipped_;
  std::vector<int> best_flipped_;
  double best_ = 0;
  int steps_left_ = 0;
};

}  // namespace atta
