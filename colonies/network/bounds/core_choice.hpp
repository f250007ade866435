#pragma once

#include <span>
#include <vector>

#include "colonies/network/bounds/lagrangian.hpp"

namespace atta::network {

/// Chooses the arcs that may matter near the multipliers of an exact evaluation, from the orders
/// back.
struct CoreChoice {
  const Program& program;
  std::span<const Status> statuses;
  std::span<const double> prices;
  const Lagrangian& exact;
  double margin = 0;  ///< in money for a unit of weight; arcs within it are likely to be used
  /// For a batch: the sites that most ants have open. Arcs of others do not take the place of
  /// theirs.
  std::span<const Status> usual;

  /// Adds to `is_kept`, and returns by row whether those arcs or the singles have it.
  std::vector<bool> keep_arcs(std::vector<bool>& is_kept) const;

  bool is_for_a_batch() const { return !usual.empty(); }
  bool is_openness_given() const { return is_for_a_batch() || !exact.openness.empty(); }
  bool can_be_used(int single) const {
    return statuses[program.columns[single].site] != Status::kClosed &&
           priced_cost(program, single, prices) < kInfinity;
  }
  /// Of the nodes in a cyclic block, goods go from the cheaper to the dearer.
  bool comes_before(int node, int other) const {
    return std::pair(prices[node], node) < std::pair(prices[other], other);
  }
  /// The node from which a transfer takes, if that is in its head's block; else −1.
  int tail_within_block(int arc) const;
};

}  // namespace atta::network
