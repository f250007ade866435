#pragma once

#include <vector>

#include "colonies/core/solution.hpp"

namespace atta {

/// The best distinct feasible solutions seen, cheapest first. Among equals the earlier one leads.
class EliteSet {
 public:
  explicit EliteSet(int capacity = 1) : capacity_(capacity) {}

  /// Returns whether the solution entered the set.
  bool offer(Solution solution);

  const std::vector<Solution>& solutions() const { return solutions_; }
  int capacity() const { return capacity_; }
  /// Infinite while the set is empty.
  double best_cost() const { return solutions_.empty() ? kInfinity : solutions_.front().cost; }
  /// What a newcomer must undercut; infinite while there is room.
  double entry_cost() const { return full() ? solutions_.back().cost : kInfinity; }
  bool full() const { return static_cast<int>(solutions_.size()) >= capacity_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& capacity_& solutions_;
  }

 private:
  int capacity_;
  std::vector<Solution> solutions_;
};

}  // namespace atta
