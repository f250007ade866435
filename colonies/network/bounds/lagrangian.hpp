#pragma once

#include <span>
#include <vector>

#include "colonies/network/model/program.hpp"

namespace atta::network {

/// What gates take beyond the share in which a relaxation opens them. Both lists may be empty.
struct Tolls {
  std::vector<double> by_gate;  ///< money, for each unit of weight that passes it
  std::vector<double> by_row;   ///< of its limit

  double on_arc(const Program& program, int arc) const {
    if (by_gate.empty() || program.columns[arc].gate < 0) return 0;
    return by_gate[program.columns[arc].gate - program.first_gate] * program.columns[arc].weight;
  }
  double limit_of(const Program& program, std::size_t row) const {
    return program.rows[row].limit - (by_row.empty() ? 0 : by_row[row]);
  }
};

/// The Lagrangian relaxation of all of a Program's rows but those of its nodes. The multipliers
/// price each arc. A node's price is then that of its cheapest hyperpath, and each gate decides
/// alone. So does each site, which takes the orders whose multipliers pay for their delivery from
/// it. No plan costs less than the value, whatever the multipliers.
struct Lagrangian {
  /// `prices` are by row, with the multipliers set. It fills in those of the nodes, and of the
  /// orders that no free site can serve. The value is infinite if an order cannot be reached.
  void evaluate(const Program& program, std::span<const Status> statuses,
                std::vector<double>& prices);

  Tolls tolls;  ///< with any, the value is no bound
  /// By site: if it is given, each free site is so far open, and does not decide.
  std::vector<double> openness;

  double value = -kInfinity;
  /// By site: what opening it adds.
  std::vector<double> site_values;
  /// By arc with a head: for each unit of weight, how much dearer it is than the cheapest into
  /// that.
  std::vector<float> regrets;
  /// By order: the cost of its cheapest arc.
  std::vector<double> least_costs;
  /// By order: whether a free site can serve it, so that it has a multiplier.
  std::vector<bool> is_contested;
};

/// The needs of a divisible bundle, by the cells of its basket.
struct NeedTable {
  NeedTable(const Program& program, int order);

  std::vector<double> shares;  ///< of the order's weight
  std::vector<double> scales;  ///< the quantity, if the need had that whole weight
};

/// The column's cost, with its entries at these prices, but not its basket.
inline double priced_cost(const Program& program, int column, std::span<const double> prices) {
  double cost = program.columns[column].cost;
  for (const auto& [row, coefficient] : program.entries_of(column))
    cost += coefficient * prices[row];
  return cost;
}

}  // namespace atta::network
