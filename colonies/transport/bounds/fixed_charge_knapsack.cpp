#include "colonies/transport/bounds/fixed_charge_knapsack.hpp"

#include <algorithm>

#include "colonies/core/solution.hpp"

namespace atta::transport {

void FixedChargeKnapsack::clear() {
  items_.clear();
  rated_.clear();
}

void FixedChargeKnapsack::add(const Item& item) {
  rated_.push_back({item.unit_cost + item.charge / item.most, static_cast<int>(items_.size())});
  items_.push_back(item);
}

double FixedChargeKnapsack::solve(double amount, int steps) {
  shares_.clear();
  if (amount <= 0) return 0;
  std::ranges::make_heap(rated_, std::greater(), &Rated::rate);
  sorted_ = 0;
  best_ = unexplored_ = kInfinity;
  steps_left_ = steps;
  search(0, amount, 0);
  return std::min(best_, unexplored_);
}

// Few items are ever reached, so they are sorted on demand.
const FixedChargeKnapsack::Rated* FixedChargeKnapsack::ranked(int rank) {
  if (rank >= std::ssize(rated_)) return nullptr;
  for (; sorted_ <= rank; ++sorted_)
    std::ranges::pop_heap(rated_.begin(), rated_.end() - sorted_, std::greater(), &Rated::rate);
  return &rated_[rated_.size() - 1 - rank];
}

// An earlier item cannot undercut this by giving back: its unit cost is below all these rates.
double FixedChargeKnapsack::linear_bound(int rank, double room) {
  double cost = 0;
  for (; room > 0; ++rank) {
    const Rated* next = ranked(rank);
    if (next == nullptr) return kInfinity;
    const double amount = std::min(room, items_[next->item].most);
    cost += next->rate * amount;
    room -= amount;
  }
  return cost;
}

void FixedChargeKnapsack::search(int rank, double room, double cost) {
  for (;; ++rank) {
    const double bound = cost + linear_bound(rank, room);
    if (bound >= best_) return;
    if (--steps_left_ < 0 && best_ < kInfinity) {
      unexplored_ = std::min(unexplored_, bound);
      return;
    }
    const auto [rate, item] = *ranked(rank);
    const double most = items_[item].most;
    path_.push_back(item);
    if (most < room) {
      search(rank + 1, room - most, cost + rate * most);
    } else {
      close_cover(most - room, cost + rate * most);
    }
    path_.pop_back();
  }
}

void FixedChargeKnapsack::close_cover(double excess, double cost) {
  int partial = path_.back();
  for (const int item : path_) {
    if (items_[item].most > excess && items_[item].unit_cost > items_[partial].unit_cost)
      partial = item;
  }
  cost -= excess * items_[partial].unit_cost;
  if (cost >= best_) return;
  best_ = cost;
  shares_.clear();
  for (const int item : path_)
    shares_.push_back({items_[item].id, items_[item].most - (item == partial ? excess : 0)});
}

}  // namespace atta::transport
