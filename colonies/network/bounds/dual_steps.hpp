// The steps of the smoothed dual, written once for one ant, for a vector of ants, and for a thread
// of a GPU.
//
// Vector code needs a copy for each instruction set. So this has no guard, and goes into the
// namespace that ATTA_TARGET names. The includer must have core_view.hpp and portable.hpp already.

namespace atta::network::ATTA_TARGET {

/// `Ants` holds the prices and uses by row, and the shares by arc, and has the arithmetic of its
/// `Real`.
template <class Ants>
struct DualSteps {
  using Real = typename Ants::Real;
  /// So many temperatures above the least, a choice no longer counts.
  static constexpr float kFar = 14;

  CoreView core;
  Ants ants;

  ATTA_PORTABLE static Real all(float value) { return Ants::all(value); }

  ATTA_PORTABLE Real cost_of(int arc) const {
    Real cost = all(core.arcs[arc].cost);
    for (int at = core.arcs[arc].first_entry, end = core.arcs[arc + 1].first_entry; at < end; ++at)
      cost =
          Ants::mul_add(all(core.entries[at].coefficient), ants.price(core.entries[at].row), cost);
    return cost;
  }

  ATTA_PORTABLE void send(int arc, Real flow) const {
    ants.note_flow(arc, flow);
    if (!Ants::any_below(all(0), flow)) return;
    for (int at = core.arcs[arc].first_entry, end = core.arcs[arc + 1].first_entry; at < end; ++at)
      ants.add_use(core.entries[at].row, all(core.entries[at].coefficient) * flow);
  }

  /// exp(−distance), or 0 if that is far.
  ATTA_PORTABLE static Real fade(Real distance) {
    if (!Ants::any_below(distance, all(kFar))) return all(0);
    return Ants::if_below(distance, all(kFar), Ants::exp(all(0) - Ants::min(distance, all(kFar))),
                          all(0));
  }

  /// min(0, cost) made soft. It also gives the share in which the cost is taken.
  ATTA_PORTABLE static Real soft_choice(Real cost, float heat, Real& share) {
    const Real gain = Ants::min(cost, all(0));
    const Real rest = fade((cost - gain - gain) / all(heat));
    share = Ants::if_below(cost, all(0), all(1), rest) / (all(1) + rest);
    return Ants::any_below(all(0), rest) ? gain - all(heat) * Ants::log(all(1) + rest) : gain;
  }

  /// Sets the shares of the head's arcs.
  ATTA_PORTABLE Real soft_minimum(int head) const {
    const int first = core.heads[head].first_arc;
    const int end = core.heads[head + 1].first_arc;
    if (end == first + 1) {
      ants.set_share(first, all(1));
      return Ants::min(cost_of(first), all(kBarred));
    }
    Real least = all(kBarred);
    for (int arc = first; arc < end; ++arc) {
      const Real cost = cost_of(arc);
      ants.set_share(arc, cost);
      least = Ants::min(least, cost);
    }
    const Real coldness = all(1 / core.heads[head].heat);
    Real sum = all(0);
    for (int arc = first; arc < end; ++arc) {
      const Real share = fade((ants.share(arc) - least) * coldness);
      ants.set_share(arc, share);
      sum = sum + share;
    }
    if (!Ants::any_below(all(1), sum)) return least;
    sum = Ants::if_below(all(1), sum, sum, all(1));
    const Real factor = all(1) / sum;
    for (int arc = first; arc < end; ++arc) ants.set_share(arc, ants.share(arc) * factor);
    return least - all(core.heads[head].heat) * Ants::log(sum);
  }

  /// Sends an amount into a head, by the shares of its arcs.
  ATTA_PORTABLE void trace(int head, Real amount) const {
    for (int arc = core.heads[head].first_arc, end = core.heads[head + 1].first_arc; arc < end;
         ++arc)
      send(arc, ants.share(arc) * amount);
  }

  // The rest is for ants with each site open or closed. They go in this order, and the ones that
  // return a number give a part of the value.

  ATTA_PORTABLE bool is_in_use(int site) const {
    return Ants::any_below(all(0), ants.openness(site));
  }

  ATTA_PORTABLE void price_node(int node) const {
    const int site = core.heads[node].site;
    ants.set_price(node, is_in_use(site) ? Ants::if_below(all(0), ants.openness(site),
                                                          soft_minimum(node), all(kBarred))
                                         : all(kBarred));
  }

  ATTA_PORTABLE void price_tile(const CoreView::Tile& tile) const {
    constexpr int kBaskets = CoreView::Tile::kBaskets;
    const bool is_open = is_in_use(tile.site);
    Real sums[kBaskets];
    for (Real& sum : sums) sum = all(is_open ? 0 : kBarred);
    for (int cell = 0; is_open && cell < tile.cells; ++cell) {
      const Real price = ants.price(tile.first_dispatch + cell);
      for (int basket = 0; basket < kBaskets; ++basket)
        sums[basket] =
            Ants::mul_add(all((core.quantities + tile.starts[basket])[cell]), price, sums[basket]);
    }
    for (int basket = 0; basket < kBaskets; ++basket)
      ants.set_price(tile.first_row + basket, Ants::min(sums[basket], all(kBarred)));
  }

  ATTA_PORTABLE Real settle(int single) const {
    const int arc = core.heads[core.head_count].first_arc + single;
    const CoreView::Single& own = core.singles[single];
    if (!is_in_use(core.arcs[arc].site)) return all(0);
    Real share = all(1);
    const Real value = own.is_site ? cost_of(arc) : soft_choice(cost_of(arc), own.heat, share);
    const Real most = ants.openness(core.arcs[arc].site) * all(own.upper);
    send(arc, share * most);
    return value * most;
  }

  /// The items are the orders, and then the singles.
  ATTA_PORTABLE Real serve_or_settle(int item) const {
    const int order = core.first_order + item;
    if (order >= core.head_count) return settle(order - core.head_count);
    const Real price = soft_minimum(order);
    trace(order, all(1));
    return price;
  }

  ATTA_PORTABLE void trace_tile(const CoreView::Tile& tile) const {
    constexpr int kBaskets = CoreView::Tile::kBaskets;
    Real flows[kBaskets];
    Real total = all(0);
    for (int basket = 0; basket < kBaskets; ++basket) {
      flows[basket] = ants.use(tile.first_row + basket);
      total = total + flows[basket];
    }
    if (!Ants::any_below(all(0), total)) return;
    for (int cell = 0; cell < tile.cells; ++cell) {
      Real sum = all(0);
      for (int basket = 0; basket < kBaskets; ++basket)
        sum = Ants::mul_add(all((core.quantities + tile.starts[basket])[cell]), flows[basket], sum);
      ants.add_use(tile.first_dispatch + cell, sum);
    }
  }

  ATTA_PORTABLE void trace_node(int node) const {
    const Real amount = ants.use(node) * ants.openness(core.heads[node].site);
    if (Ants::any_below(all(0), amount)) trace(node, amount);
  }
};

}  // namespace atta::network::ATTA_TARGET
