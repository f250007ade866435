#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/network/model/valuation.hpp"
#include "colonies/network/moves/appeals.hpp"

namespace atta::network {

/// Chooses the arcs of a subproblem. From some heads it goes back towards the sources, and takes at
/// each head the arcs in use and the most promising others.
struct Kernel {
  const Program& program;
  std::span<const float> regrets;    ///< see Lagrangian
  std::span<const Status> statuses;  ///< closed sites have no arcs
  const Valuation& base;
  int breadth = 2;    ///< so many of the arcs that need no site or gate to open
  int ventures = 2;   ///< and so many of those that do
  double margin = 0;  ///< and all with a regret up to this
  std::function<bool(const Column&)> admits;  ///< empty for all
  const Appeals* appeals =
      nullptr;  ///< the weaker those of its lane and gate, the later an arc comes

  void widen() {
    margin *= 3;
    breadth = 2 * breadth + 1;
    ventures = 2 * ventures + 1;
  }
  /// By rising number.
  std::vector<int> arcs_behind(std::vector<int> heads) const;
};

}  // namespace atta::network
