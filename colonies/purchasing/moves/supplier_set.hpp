#pragma once

#include "colonies/core/random.hpp"
#include "colonies/purchasing/model/market_arrays.hpp"

namespace atta::purchasing {

/// One order under a weighted sum of the two objectives, which makes item j worth w_j cents. The
/// best set S of suppliers minimises
///     Σ_{s in S} fee_s + Σ_j min(w_j, min_{s in S} cost_sj),
/// which is uncapacitated facility location. For `Warp`, see core/warp.hpp.
template <class Warp>
class SupplierSet {
 public:
  ATTA_PORTABLE static constexpr std::size_t cents_needed(const MarketView& market) {
    return std::size_t{3} * market.most_items + std::size_t{2} * (market.suppliers + 1);
  }
  ATTA_PORTABLE static constexpr std::size_t ints_needed(const MarketView& market) {
    return market.most_items + std::size_t{3} * market.suppliers;
  }

  /// Starts empty. It works in the two arrays, which have the sizes above.
  ATTA_PORTABLE SupplierSet(const MarketView& market, int order, double rate, Cents* cents,
                            int* ints)
      : market_(market),
        order_(market.orders[order]),
        worths_(cents),
        best_(worths_ + order_.items),
        second_(best_ + order_.items),
        losses_(second_ + order_.items),
        holders_(ints),
        members_(holders_ + order_.items),
        is_member_(members_ + market.suppliers) {
    Warp::each(market.suppliers, [&](int supplier) { is_member_[supplier] = 0; });
    Warp::each(order_.items, [&](int item) {
      best_[item] = worths_[item] = market.worth(order_.first_item + item, rate);
    });
  }

  ATTA_PORTABLE int size() const { return size_; }
  ATTA_PORTABLE int member(int place) const { return members_[place]; }
  ATTA_PORTABLE bool contains(int supplier) const { return is_member_[supplier] != 0; }

  ATTA_PORTABLE void add(int supplier) {
    Warp::once([&] { is_member_[members_[size_] = supplier] = 1; });
    ++size_;
  }
  /// The last member takes its place.
  ATTA_PORTABLE void drop(int place) {
    --size_;
    Warp::once([&] {
      is_member_[members_[place]] = 0;
      members_[place] = members_[size_];
    });
  }

  /// For construction: adds a supplier that saves more than its fee, and says whether it did.
  ATTA_PORTABLE bool add_if_it_pays(int supplier) {
    const Cents* costs = market_.costs_of(order_, supplier);
    const Cents saving = Warp::sum(
        order_.items, [&](int item) { return portable::max<Cents>(0, best_[item] - costs[item]); });
    if (saving <= market_.fees[supplier]) return false;
    Warp::each(order_.items,
               [&](int item) { best_[item] = portable::min(best_[item], costs[item]); });
    add(supplier);
    return true;
  }

  /// Adds, drops or swaps a supplier while that saves anything. The key orders the rivals.
  ATTA_PORTABLE void improve(std::uint64_t key) {
    const int count = market_.suppliers;
    int* rivals = is_member_ + count;
    Warp::once([&] {
      for (int next = 0; next < count; ++next) {
        const auto place =
            static_cast<int>(std::uint64_t{keyed_bits(key, next)} * (next + 1) >> 32);
        rivals[next] = place < next ? rivals[place] : next;
        rivals[place] = next;
      }
    });
    price_members();
    // The last turn of each round adds nobody.
    for (int turn = 0, idle = 0; idle <= count; turn = turn == count ? 0 : turn + 1, ++idle) {
      const int rival = turn < count ? rivals[turn] : -1;
      if ((rival >= 0 && contains(rival)) || !make_best_move(rival)) continue;
      price_members();
      idle = -1;
    }
  }

  /// Each item's least cost in the set or without a fee. After this the set can no longer improve.
  ATTA_PORTABLE const Cents* settle_costs() {
    Warp::each(order_.items, [&](int item) {
      best_[item] = market_.items[order_.first_item + item].cost_without_fee;
    });
    for (int place = 0; place < size_; ++place) {
      const Cents* costs = market_.costs_of(order_, members_[place]);
      Warp::each(order_.items,
                 [&](int item) { best_[item] = portable::min(best_[item], costs[item]); });
    }
    return best_;
  }

 private:
  /// Not buying an item costs its worth. Its holder is then the place after the last member's.
  ATTA_PORTABLE void price_members() {
    const int nobody = size_;
    Warp::each(order_.items, [&](int item) {
      best_[item] = second_[item] = worths_[item];
      holders_[item] = nobody;
    });
    for (int place = 0; place < nobody; ++place) {
      const Cents* costs = market_.costs_of(order_, members_[place]);
      Warp::each(order_.items, [&](int item) {
        const Cents cost = costs[item];
        const Cents best = best_[item];
        second_[item] = portable::min(second_[item], portable::max(best, cost));
        holders_[item] = cost < best ? place : holders_[item];
        best_[item] = portable::min(best, cost);
      });
    }
    Warp::each(nobody + 1, [&](int place) {
      losses_[place] = place < nobody ? -market_.fees[members_[place]] : 0;
    });
    Warp::each(order_.items,
               [&](int item) { Warp::add(losses_[holders_[item]], second_[item] - best_[item]); });
  }

  /// One pass over the items prices a rival's addition and all its swaps. Without a
  /// rival, the moves are drops. False if none saves anything.
  ATTA_PORTABLE bool make_best_move(int rival) {
    Cents* losses = losses_ + market_.suppliers + 1;
    Warp::each(size_ + 1, [&](int place) { losses[place] = losses_[place]; });
    Cents gain = 0;
    if (rival >= 0) {
      const Cents* costs = market_.costs_of(order_, rival);
      gain = -market_.fees[rival] + Warp::sum(order_.items, [&](int item) -> Cents {
        const Cents cost = costs[item];
        const Cents second = second_[item];
        if (cost >= second) return 0;
        const Cents best = best_[item];
        Warp::add(losses[holders_[item]], portable::max(cost, best) - second);
        return portable::max<Cents>(0, best - cost);
      });
    }
    const int dropped = Warp::least(size_ + 1, [&](int place) { return losses[place]; });
    if (gain <= losses[dropped]) return false;
    if (dropped < size_) drop(dropped);
    if (rival >= 0) add(rival);
    return true;
  }

  const MarketView& market_;
  MarketView::Order order_;
  Cents* worths_;  ///< these three by item
  Cents* best_;
  Cents* second_;
  Cents* losses_;  ///< of dropping each member
  int* holders_;   ///< by item, the place of its best member
  int* members_;
  int* is_member_;
  int size_ = 0;
};

}  // namespace atta::purchasing
