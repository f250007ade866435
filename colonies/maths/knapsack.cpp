#include "colonies/maths/knapsack.hpp"

#include <algorithm>

namespace atta {

Knapsack::Result Knapsack::solve(std::span<Item> items, double capacity, int steps, double wanted) {
  double profit = 0;
  double room = capacity;
  for (Item& item : items) {
    item.packed = true;
    profit += item.profit;
    room -= item.weight;
  }
  if (room >= 0) return {profit, profit, 0};

  // Often few of many items fit, so they are ranked only as far as they are looked at.
  std::size_t ranked = 0;
  const auto rank = [&](std::size_t count) {
    if (count <= ranked) return;
    const auto is_richer = [](const Item& a, const Item& b) {
      return a.ratio > b.ratio || (a.ratio == b.ratio && a.id < b.id);
    };
    const auto first = items.begin() + static_cast<std::ptrdiff_t>(ranked);
    ranked = 2 * count < items.size() ? count : items.size();
    std::nth_element(first, items.begin() + static_cast<std::ptrdiff_t>(ranked), items.end(),
                     is_richer);
    std::sort(first, items.begin() + static_cast<std::ptrdiff_t>(ranked), is_richer);
  };
  profit = 0;
  room = capacity;
  std::size_t split = 0;
  for (;; ++split) {
    if (split == ranked) rank(4 * split + 24);
    if (split + 1 == items.size() || items[split].weight > room) break;
    profit += items[split].profit;
    room -= items[split].weight;
  }
  for (Item& item : items.subspan(split)) item.packed = false;
  const double price = items[split].ratio;
  const double linear_bound = profit + room * price;

  items_ = items;
  best_ = profit;
  best_flipped_.clear();
  steps_left_ = linear_bound > wanted ? steps : 0;
  rank(split + steps_left_ + 1);
  search(static_cast<int>(split) - 1, static_cast<int>(split), profit, room);
  for (const int index : best_flipped_) items[index].packed = !items[index].packed;
  return {steps_left_ > 0 ? best_ : linear_bound, linear_bound, price};
}

// With room left it adds an item from `above` on; without, it takes out one from `below` down.
void Knapsack::search(int below, int above, double profit, double room) {
  const bool adding = room >= 0;
  if (adding && profit > best_) {
    best_ = profit;
    best_flipped_ = flipped_;
  }
  const int end = adding ? static_cast<int>(items_.size()) : -1;
  for (int index = adding ? above : below; index != end; index += adding ? 1 : -1) {
    const Item& item = items_[index];
    if (profit + room * item.ratio <= best_ || --steps_left_ <= 0) return;
    flipped_.push_back(index);
    if (adding) {
      search(below, index + 1, profit + item.profit, room - item.weight);
    } else {
      search(index - 1, above, profit - item.profit, room + item.weight);
    }
    flipped_.pop_back();
  }
}

}  // namespace atta
