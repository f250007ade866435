#pragma once

#include "colonies/core/deadline.hpp"
#include "colonies/core/random.hpp"
#include "colonies/sites/moves/interchange.hpp"

namespace atta::sites {

/// For networks whose capacities never bind. The ant swaps a few sites that it draws by their
/// weights into a plan. It goes on by tabu search: it makes the best opening, closing or swap even
/// if that costs, and leaves those sites alone for some steps. One object serves one thread.
class SwappingAnt {
 public:
  /// The cheapest assignment that it meets, if that is cheaper than the plan; otherwise empty.
  Assignment run(const Network& network, const RankedLanes& lanes, const Solution& plan,
                 std::span<const double> site_weights, Random& random, const Deadline& deadline);

 private:
  std::optional<Interchange::Move> drawn_move(std::span<const double> site_weights,
                                              Random& random) const;
  std::optional<Interchange::Move> best_move(int step, double record);

  Interchange sites_;
  std::vector<int> tabu_until_;
  std::vector<double> opening_savings_;
};

}  // namespace atta::sites
