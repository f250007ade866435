#pragma once

#include <cstdint>

#include "colonies/sites/model/instance.hpp"

namespace atta::inventory {

/// One of the paper's 22 scenarios.
struct Scenario {
  bool clustered = false;
  double fixed_cost = 1;  ///< these four multiply
  double transport_cost = 1;
  double holding_cost = 1;
  double order_cost = 1;
  double review_period = 1;
  sites::StockModel stock_model = sites::StockModel::kReal;
};

/// By section 5 of the paper; docs/inventory.md gives our choices where it is silent. One seed
/// gives the same warehouses and demands in every scenario.
sites::Instance generate(const Scenario& scenario, int warehouses, int customers,
                         std::uint64_t seed);

}  // namespace atta::inventory
