#pragma once

#include "colonies/purchasing/moves/supplier_set.hpp"
#include "colonies/purchasing/tuning.hpp"

namespace atta::purchasing {

/// An ant's offer to reach one level of an order's priority for a spend. The least is the cheapest,
/// and among equals the first ant's, so the outcome does not depend on who runs when.
using Claim = std::uint64_t;

inline constexpr int kAntBits = 24;
static_assert(100 * kMaxMoney + 1 < static_cast<double>(Claim{1} << (64 - kAntBits)));

ATTA_PORTABLE constexpr Claim claim_of(Cents spend, int ant) {
  return static_cast<Claim>(spend) << kAntBits | ant;
}
ATTA_PORTABLE constexpr Cents spend_of(Claim claim) {
  return static_cast<Cents>(claim >> kAntBits);
}
ATTA_PORTABLE constexpr int ant_of(Claim claim) {
  return static_cast<int>(claim % (1 << kAntBits));
}

/// Ants of one iteration with consecutive numbers.
struct Wave {
  StreamKey stream;     ///< of the iteration's ant 0
  int first_order = 0;  ///< likewise
  double home_trade_off = 0;
  bool local_search = true;
  int first_ant = 0;
  int ants = 0;
};

/// An ant takes an order and a trade-off, draws suppliers in proportion to τ^α·η^β, and improves
/// the set. A knapsack recursion then gives the set's least spend for each level of priority, and
/// the ant claims the levels at which that beats the front.
///
/// For `Warp`, see core/warp.hpp. An `Urn` holds suppliers: it can `fill()`, `remove(supplier)`,
/// and `draw(row, random)` one by the trails, or −1.
template <class Warp>
struct SupplierAnt {
  MarketView market;
  Wave wave;
  const Claim* to_beat;  ///< these two by level
  Claim* claims;
  /// For each ant of the wave, its row of the trails and then a bit for each supplier.
  std::uint32_t* records;

  ATTA_PORTABLE static constexpr std::size_t cents_needed(const MarketView& market) {
    return SupplierSet<Warp>::cents_needed(market) + std::size_t{2} * market.most_levels;
  }
  ATTA_PORTABLE static constexpr std::size_t ints_needed(const MarketView& market) {
    return SupplierSet<Warp>::ints_needed(market);
  }
  ATTA_PORTABLE static constexpr int record_size(int suppliers) {
    return 1 + (suppliers + 31) / 32;
  }

  /// The wave's ant `index` works in the two arrays, which have the sizes above.
  template <class Urn>
  ATTA_PORTABLE void walk(int index, Urn& urn, Cents* cents, int* ints) const {
    const int ant = wave.first_ant + index;
    Random random(wave.stream.after(ant));
    const int order = (wave.first_order + ant) % market.order_count;
    const double trade_off = draw_trade_off(random);
    const int row =
        order * kBands + portable::min(kBands - 1, static_cast<int>(trade_off * kBands));
    SupplierSet<Warp> set(market, order, market.rate(market.orders[order], trade_off), cents, ints);
    construct(set, row, urn, random);
    if (wave.local_search) set.improve(random.key());
    perturb(set, row, urn, random);
    claim_levels(set, market.orders[order], ant, cents + SupplierSet<Warp>::cents_needed(market));
    write_record(set, row,
                 records + static_cast<std::size_t>(index) * record_size(market.suppliers));
  }

 private:
  /// Half of the ants keep near a trade-off that is their colony's own.
  ATTA_PORTABLE double draw_trade_off(Random& random) const {
    if (random.below(2) == 0) return random.uniform();
    const double near = wave.home_trade_off + SupplierColonyTuning::kHomeWidth * random.uniform();
    return near < 1 ? near : near - 1;
  }

  /// Until a few suppliers in a row do not pay their fee.
  template <class Urn>
  ATTA_PORTABLE void construct(SupplierSet<Warp>& set, int row, Urn& urn, Random& random) const {
    urn.fill();
    for (int refused = 0; refused < SupplierAntTuning::kPatience; ++refused) {
      const int supplier = urn.draw(row, random);
      if (supplier < 0) return;
      urn.remove(supplier);
      if (set.add_if_it_pays(supplier)) refused = -1;
    }
  }

  /// The best set for a trade-off misses the dents in the front, which its neighbours fill.
  template <class Urn>
  ATTA_PORTABLE void perturb(SupplierSet<Warp>& set, int row, Urn& urn, Random& random) const {
    urn.fill();
    for (int place = 0; place < set.size(); ++place) urn.remove(set.member(place));
    if (random.below(2) == 0 && set.size() > 0) set.drop(random.below(set.size()));
    if (random.below(2) != 0 && set.size() > 0) return;
    if (const int supplier = urn.draw(row, random); supplier >= 0) set.add(supplier);
  }

  /// Levels above `top` are beyond the budget, in both rows of the table.
  ATTA_PORTABLE void claim_levels(SupplierSet<Warp>& set, const MarketView::Order& order, int ant,
                                  Cents* table) const {
    const Cents fees =
        Warp::sum(set.size(), [&](int place) { return market.fees[set.member(place)]; });
    const Cents budget = order.funds - fees;
    const Cents* costs = set.settle_costs();
    Cents* least = table;
    Cents* next = table + order.levels;
    Warp::each(order.levels,
               [&](int level) { least[level] = next[level] = level == 0 ? 0 : kNotOffered; });
    int top = 0;
    for (int item = 0; item < order.items; ++item) {
      const Cents cost = costs[item];
      const int gain = market.items[order.first_item + item].levels;
      if (cost > budget || gain == 0) continue;
      Warp::each(gain, [&](int level) { next[level] = least[level]; });
      Warp::each(top + 1, [&](int from) {
        const Cents without = least[from + gain];
        const Cents with = least[from] + cost;
        next[from + gain] = with < without ? with : without;
      });
      Cents* const spare = least;
      least = next;
      next = spare;
      for (top += gain; least[top] > budget;) --top;
    }
    Warp::each(top + 1, [&](int level) {
      if (least[level] > budget) return;
      const Claim claim = claim_of(least[level] + fees, ant);
      if (claim < to_beat[order.first_level + level])
        Warp::lower(claims[order.first_level + level], claim);
    });
  }

  ATTA_PORTABLE void write_record(const SupplierSet<Warp>& set, int row,
                                  std::uint32_t* record) const {
    Warp::each(record_size(market.suppliers),
               [&](int word) { record[word] = word == 0 ? row : 0; });
    Warp::once([&] {
      for (int place = 0; place < set.size(); ++place)
        record[1 + set.member(place) / 32] |= 1U << set.member(place) % 32;
    });
  }
};

}  // namespace atta::purchasing
