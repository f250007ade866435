#include "colonies/purchasing/model/market_arrays.hpp"

#include <cmath>
#include <numeric>

#include "colonies/purchasing/tuning.hpp"

namespace atta::purchasing {
namespace {

std::vector<double> rates_of(const Market& market, int order) {
  std::vector<std::pair<double, Cents>> by_rate;
  for (int item = market.first_item(order); item < market.first_item(order + 1); ++item) {
    Cents delivered = kNotOffered;
    for (const auto& [supplier, cost] : market.quotes(item))
      delivered = std::min(delivered, cost + market.fee(supplier));
    if (delivered > market.funds(order) || market.priority(item) == 0) continue;
    by_rate.emplace_back(
        static_cast<double>(delivered + 1) / static_cast<double>(market.priority(item)),
        market.quotes(item)[0].cost);
  }
  std::sort(by_rate.begin(), by_rate.end());
  std::vector<double> rates;
  Cents spent = 0;
  for (const auto& [rate, cost] : by_rate) {
    rates.push_back(rate);
    if ((spent += cost) > market.funds(order) * 3 / 2) break;
  }
  // Shared fees make an item worth buying for less than it costs delivered alone.
  rates.insert(rates.begin(), rates.size() / 3 + 1, rates.empty() ? 1 : rates.front());
  for (std::size_t index = 0, count = (rates.size() + 3) / 4; index < count; ++index)
    rates[index] *= std::pow(SupplierAntTuning::kLeastRate,
                             1 - static_cast<double>(index) / static_cast<double>(count));
  rates.push_back(2 * rates.back());
  return rates;
}

}  // namespace

std::vector<MarketView::Order> orders_of(const Market& market, std::span<const int> item_levels) {
  std::vector<MarketView::Order> orders;
  for (int order = 0, first_level = 0; order < market.orders(); ++order) {
    const int first = market.first_item(order);
    const auto own = item_levels.subspan(first, market.first_item(order + 1) - first);
    const int levels = std::accumulate(own.begin(), own.end(), 1);
    orders.push_back(
        {market.funds(order), first, static_cast<int>(own.size()), first_level, levels});
    first_level += levels;
  }
  return orders;
}

MarketView shape_of(std::span<const MarketView::Order> orders, int suppliers) {
  MarketView view{static_cast<int>(orders.size()), 0, suppliers, 0, 1, orders.data()};
  for (const MarketView::Order& order : orders) {
    view.item_count += order.items;
    view.most_items = std::max(view.most_items, order.items);
    view.most_levels = std::max(view.most_levels, order.levels);
  }
  return view;
}

MarketArrays::MarketArrays(const Market& market, std::span<const int> item_levels)
    : orders(orders_of(market, item_levels)),
      costs(static_cast<std::size_t>(market.suppliers()) * market.items(), kNotOffered),
      shape(shape_of(orders, market.suppliers())) {
  for (int supplier = 0; supplier < market.suppliers(); ++supplier)
    fees.push_back(market.fee(supplier));
  for (int order = 0; order < market.orders(); ++order) {
    for (int item = market.first_item(order); item < market.first_item(order + 1); ++item) {
      Cents without_fee = kNotOffered;
      for (const auto& [supplier, cost] : market.quotes(item)) {
        if (cost + fees[supplier] > market.funds(order)) continue;
        costs[static_cast<std::size_t>(supplier) * market.items() + item] = cost;
        if (fees[supplier] == 0) without_fee = std::min(without_fee, cost);
      }
      items.push_back({market.priority(item), without_fee, item_levels[item]});
    }
    const std::vector<double> own_rates = rates_of(market, order);
    orders[order].first_rate = static_cast<int>(rates.size());
    orders[order].rates = static_cast<int>(own_rates.size());
    rates.insert(rates.end(), own_rates.begin(), own_rates.end());
  }
}

MarketView MarketArrays::view() const {
  MarketView view = shape;
  view.orders = orders.data();
  view.items = items.data();
  view.fees = fees.data();
  view.costs = costs.data();
  view.rates = rates.data();
  return view;
}

double MarketArrays::heuristic(int row, int supplier) const {
  const MarketView market = view();
  const MarketView::Order& order = orders[row / kBands];
  const double rate = market.rate(order, (row % kBands + 0.5) / kBands);
  bool offers = false;
  Cents saving = 0;
  for (int item = 0; item < order.items; ++item) {
    const Cents cost = market.costs_of(order, supplier)[item];
    offers = offers || cost != kNotOffered;
    saving += std::max<Cents>(0, market.worth(order.first_item + item, rate) - cost);
  }
  const auto gross = static_cast<double>(saving);
  return offers ? 1 + gross * gross / (gross + static_cast<double>(fees[supplier]) + 1) : 0;
}

}  // namespace atta::purchasing
