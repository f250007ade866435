#pragma once

#include <algorithm>

#include "colonies/core/portable.hpp"
#include "colonies/purchasing/model/instance.hpp"

namespace atta::purchasing {

/// The cost of an item from a supplier that does not offer it within the order's funds.
inline constexpr Cents kNotOffered = std::int64_t{1} << 60;

/// Each order has so many rows of trails, from thrift to spending all its funds.
inline constexpr int kBands = 8;

/// What ants need of a market, in host or device memory.
struct MarketView {
  struct Order {
    Cents funds;
    int first_item;
    int items;
    int first_level;  ///< in an array with the levels of all orders
    int levels;       ///< from 0 to the sum of its items'
    int first_rate;
    int rates;
  };
  struct Item {
    std::int64_t priority;
    Cents cost_without_fee;  ///< the least among the suppliers that have no fee
    int levels;
  };

  int order_count;
  int item_count;
  int suppliers;
  int most_items;  ///< these two in any order
  int most_levels;
  const Order* orders;
  const Item* items;
  const Cents* fees;
  const Cents* costs;  ///< by supplier, then item
  /// For each order, cents a unit of priority, rising to a little beyond what its funds can buy.
  const double* rates;

  ATTA_PORTABLE constexpr const Cents* costs_of(const Order& order, int supplier) const {
    return costs + static_cast<std::size_t>(supplier) * item_count + order.first_item;
  }

  /// The weight between the two objectives, for a trade-off from 0 to 1.
  ATTA_PORTABLE constexpr double rate(const Order& order, double trade_off) const {
    const double place = trade_off * (order.rates - 1);
    const int below = portable::min(static_cast<int>(place), order.rates - 2);
    const double* pair = rates + order.first_rate + below;
    return pair[0] + (pair[1] - pair[0]) * (place - below);
  }

  ATTA_PORTABLE constexpr Cents worth(int item, double rate) const {
    return static_cast<Cents>(
        portable::min(rate * static_cast<double>(items[item].priority), 400 * kMaxMoney));
  }
};

/// The orders, without their rates.
std::vector<MarketView::Order> orders_of(const Market& market, std::span<const int> item_levels);
/// A view with its sizes and orders alone.
MarketView shape_of(std::span<const MarketView::Order> orders, int suppliers);

/// The arrays of a MarketView, on the host.
struct MarketArrays {
  MarketArrays(const Market& market, std::span<const int> item_levels);

  MarketView view() const;
  /// η for a row of the trails: what a supplier saves on its own; 0 if it offers the order nothing.
  double heuristic(int row, int supplier) const;

  std::vector<MarketView::Order> orders;
  std::vector<MarketView::Item> items;
  std::vector<Cents> fees;
  std::vector<Cents> costs;
  std::vector<double> rates;
  MarketView shape;
};

}  // namespace atta::purchasing
