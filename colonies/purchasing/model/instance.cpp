#include "colonies/purchasing/model/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "colonies/core/error.hpp"

namespace atta::purchasing {
namespace {

// Decimals are stored a hair off, so that 1.005 would otherwise round down and 0.29 lose a cent.
constexpr double kHair = 1 + 1e-15;

Cents nearest_cents(double money) { return std::llround(money * 100 * kHair); }

/// To nine digits of the largest, in lowest terms.
std::vector<std::int64_t> whole_priorities(const std::vector<double>& given) {
  const double largest = std::max(1e-100, std::ranges::max(given));
  const double scale = std::pow(10, 8 - std::floor(std::log10(largest)));
  std::vector<std::int64_t> priorities;
  std::int64_t divisor = 0;
  for (const double priority : given)
    divisor = std::gcd(divisor, priorities.emplace_back(std::llround(priority * scale)));
  for (std::int64_t& priority : priorities) priority /= std::max<std::int64_t>(divisor, 1);
  return priorities;
}

/// Each supplier's cheapest for a quantity. `places` is −1 for each supplier, before and after.
std::vector<Purchase> best_purchases(const std::vector<Offer>& offers, double quantity,
                                     bool round_up, std::vector<int>& places) {
  std::vector<Purchase> best;
  for (const Offer& offer : offers) {
    const auto purchase = Purchase::of(offer, quantity, round_up);
    if (!purchase) continue;
    if (int& place = places[offer.supplier]; place < 0) {
      place = static_cast<int>(best.size());
      best.push_back(*purchase);
    } else if (purchase->cost < best[place].cost) {
      best[place] = *purchase;
    }
  }
  for (const Purchase& purchase : best) places[purchase.offer->supplier] = -1;
  return best;
}

}  // namespace

// A scaled quantity, such as 1.1 × 100, may be a hair beside a limit that it equals.
std::optional<Purchase> Purchase::of(const Offer& offer, double wanted, bool round_up) {
  const double least = round_up && wanted > 0 ? std::max(wanted, offer.min_quantity) : wanted;
  const bool has_packs = offer.pack_size > 0;
  const double count = has_packs ? std::ceil(least / offer.pack_size / kHair) : least;
  const double quantity = has_packs ? count * offer.pack_size : count;
  if (quantity * kHair < offer.min_quantity || quantity > offer.max_quantity * kHair)
    return std::nullopt;
  return Purchase{&offer, quantity, offer.price * count};
}

Market::Market(Instance instance) : instance_(std::move(instance)) {
  auto& wanted = instance_.items;
  if (wanted.empty() || std::ssize(wanted) > kMaxItems)
    throw InputError(fmt::format("{} items; there must be from 1 to {}", wanted.size(), kMaxItems));
  std::stable_sort(wanted.begin(), wanted.end(),
                   [](const Item& a, const Item& b) { return a.order < b.order; });
  first_items_.assign(orders() + 1, 0);
  for (const Item& item : wanted) ++first_items_[item.order + 1];
  std::partial_sum(first_items_.begin(), first_items_.end(), first_items_.begin());
  for (const Supplier& supplier : instance_.suppliers)
    fees_.push_back(nearest_cents(supplier.delivery_fee));
  std::vector<double> given(wanted.size());
  for (int item = 0; item < items(); ++item)
    given[item] = is_wanted(item) ? wanted[item].priority : 0;
  priorities_ = whole_priorities(given);
  total_priority_ = std::max<std::int64_t>(
      1, std::accumulate(priorities_.begin(), priorities_.end(), std::int64_t{0}));

  std::vector<std::vector<Offer>> by_product(instance_.products.size());
  for (const Offer& offer : instance_.offers) by_product[offer.product].push_back(offer);
  std::vector<int> places(suppliers(), -1);
  std::vector<Cents> dearest(orders());
  for (const Item& item : wanted) {
    auto& own = quotes_.emplace_back();
    Cents most = 0;
    for (const Purchase& purchase :
         best_purchases(by_product[item.product], item.quantity, instance_.round_up, places)) {
      const Offer& offer = *purchase.offer;
      if (purchase.cost > kMaxMoney) {
        throw InputError(fmt::format("'{}' for '{}' costs {:g}; the limit is {:g}",
                                     instance_.products[item.product],
                                     instance_.orders[item.order].name, purchase.cost, kMaxMoney));
      }
      own.push_back({offer.supplier, nearest_cents(purchase.cost)});
      all_quotes_ += static_cast<double>(own.back().cost);
      most = std::max(most, own.back().cost + fee(offer.supplier));
    }
    std::stable_sort(own.begin(), own.end(),
                     [](const Quote& a, const Quote& b) { return a.cost < b.cost; });
    dearest[item.order] += most;
  }
  for (int order = 0; order < orders(); ++order) {
    const Order& own = instance_.orders[order];
    if (std::isinf(own.funds) && to_money(dearest[order]) > kMaxMoney)
      throw InputError(
          fmt::format("'{}' could cost over {:g}; give it funds", own.name, kMaxMoney));
    funds_.push_back(std::isinf(own.funds) ? dearest[order]
                                           : static_cast<Cents>(own.funds * 100 * kHair));
    most_spend_ += std::min(dearest[order], funds(order));
  }
}

Cents Market::cost(int item, int supplier) const {
  for (const Quote& quote : quotes_[item]) {
    if (quote.supplier == supplier) return quote.cost;
  }
  return -1;
}

int Market::largest_order() const {
  int most = 0;
  for (int order = 0; order < orders(); ++order)
    most = std::max(most, first_item(order + 1) - first_item(order));
  return most;
}

bool Market::is_plain() const {
  return std::all_of(fees_.begin(), fees_.end(), [](Cents fee) { return fee == 0; }) &&
         std::all_of(priorities_.begin(), priorities_.end(),
                     [](std::int64_t priority) { return priority <= 1; });
}

double Market::utility(const Outcome& outcome) const {
  return outcome.satisfied + 1 - static_cast<double>(outcome.spend) / std::max(all_quotes_, 1.0);
}

}  // namespace atta::purchasing
