#pragma once

#include "colonies/sites/wide/site_choice.hpp"

namespace atta::sites {

/// Assigns a Region's customers to a set of its sites by simulated annealing. A move shifts a
/// customer, and may eject another from its new site, back or onwards. Sites may break their limits
/// at a penalty, which rises while any does and falls while none does. A warp's lanes try the next
/// 32 moves and make the first that is accepted.
class AssignmentChain {
 public:
  /// Returns what its best feasible assignment saves against the plan, or 0 if it finds none that
  /// does.
  template <class Warp, class Stop>
  ATTA_PORTABLE float run(const Region& region, SiteSet set, const SiteChoice& choice, int blocks,
                          Random& random, const Stop& must_stop) {
    Warp::each(region.customer_count,
               [&](int customer) { now_[customer] = region.homes[customer]; });
    const float present = load_sites<Warp>(region).cost;
    const Scales scales = start<Warp>(region, set, choice);
    Totals totals = load_sites<Warp>(region);
    const float record = present - ChainTuning::kRounding * present;
    float best = record;
    float temperature = ChainTuning::kHottest * scales.regret;
    float penalty = ChainTuning::kFirstPenalty * scales.regret / scales.demand;
    const int steps = ChainTuning::kStepsForEachCustomer * region.customer_count;
    const auto note_best = [&] {
      if (totals.faults > 0 || totals.cost >= best) return;
      best = totals.cost - ChainTuning::kRounding * present;
      Warp::each(region.customer_count, [&](int customer) { best_[customer] = now_[customer]; });
    };
    note_best();
    for (int block = 0; block < blocks && !must_stop(); ++block) {
      const std::uint64_t key = random.key();
      for (int step = 0;; ++step) {
        Move move{};
        step += Warp::first(steps - step, move, [&](int later, Move& tried) {
          return accepts(region, choice, key, step + later, temperature, penalty, tried);
        });
        if (step == steps) break;
        Warp::once([&] { make(region, move); });
        totals = {totals.cost + move.cost, totals.faults + move.faults};
        note_best();
      }
      temperature *= ChainTuning::kCooling;
      penalty *= totals.faults > 0 ? ChainTuning::kPenaltyRise : ChainTuning::kPenaltyFall;
    }
    return best < record ? present - best : 0;
  }

  ATTA_PORTABLE constexpr int best_site(int customer) const { return best_[customer]; }

 private:
  static constexpr int kSites = Region::kMostSites;
  static constexpr int kCustomers = Region::kMostCustomers;
  static constexpr int kBreadth = 4;

  struct SiteState {
    LightLoad load;
    LightCost cost;
    int members;
  };
  struct Totals {
    float cost;
    int faults;  ///< sites that break a limit
  };
  /// The means over the customers.
  struct Scales {
    float regret;  ///< of the second site against the first, at the prices
    float demand;
  };
  struct Move {
    int first;
    int first_to;
    int second;  ///< it leaves `first_to`; or −1
    int second_to;
    float cost;
    int faults;
  };

  ATTA_PORTABLE static LightCost cost_at(const Region& region, int site, const LightLoad& load,
                                         int members) {
    if (members == 0 && !has_site(region.pinned, site)) return {0, 0};
    return region.sites[site].cost_of(load, region.stocked);
  }

  /// From `now_`.
  template <class Warp>
  ATTA_PORTABLE Totals load_sites(const Region& region) {
    Warp::each(region.site_count, [&](int site) {
      SiteState state{region.base_loads[site], {}, 0};
      float carriage = 0;
      for (int customer = 0; customer < region.customer_count; ++customer) {
        if (now_[customer] != site) continue;
        state.load = state.load + region.loads[customer];
        carriage += region.lanes[site][customer];
        places_[customer] = state.members;
        members_[site][state.members++] = static_cast<std::uint8_t>(customer);
      }
      state.cost = cost_at(region, site, state.load, state.members);
      states_[site] = state;
      carriage_[site] = carriage;
    });
    Totals totals{0, 0};
    for (int site = 0; site < region.site_count; ++site) {
      totals.cost += states_[site].cost.cost + carriage_[site];
      totals.faults += states_[site].cost.excess > 0 ? 1 : 0;
    }
    return totals;
  }

  /// Ranks each customer's sites at the prices. With a new set, it starts at the first of them.
  template <class Warp>
  ATTA_PORTABLE Scales start(const Region& region, SiteSet set, const SiteChoice& choice) {
    Warp::each(region.customer_count, [&](int customer) {
      SiteSet left = set;
      float first_cost = 0;
      regrets_[customer] = 0;
      for (int rank = 0; rank < kBreadth; ++rank) {
        int best = rank == 0 ? now_[customer] : likely_[customer][rank / 2];
        float least = 1e30F;
        for (int site = 0; left >> site != 0; ++site) {
          const float cost =
              region.lanes[site][customer] + choice.price(site) * region.loads[customer].demand;
          if (!has_site(left, site) || !(cost < least)) continue;
          best = site;
          least = cost;
        }
        left &= ~(SiteSet{1} << best);
        likely_[customer][rank] = static_cast<std::uint8_t>(best);
        if (rank == 0) first_cost = least;
        if (rank == 1 && least < 1e30F) regrets_[customer] = least - first_cost;
      }
    });
    Warp::each(set == region.open ? 0 : region.customer_count,
               [&](int customer) { now_[customer] = likely_[customer][0]; });
    Scales sums{1e-20F, 1e-10F};
    for (int customer = 0; customer < region.customer_count; ++customer)
      sums = {sums.regret + regrets_[customer], sums.demand + region.loads[customer].demand};
    const auto count = static_cast<float>(region.customer_count);
    return {sums.regret / count, sums.demand / count};
  }

  ATTA_PORTABLE bool accepts(const Region& region, const SiteChoice& choice, std::uint64_t key,
                             int step, float temperature, float penalty, Move& move) const {
    const std::uint32_t bits = keyed_bits(key, step);
    move.first = bits_below(bits, region.customer_count);
    const int from = now_[move.first];
    const int to = move.first_to =
        likely_[move.first][(bits & 3) == 3 ? 1 + (bits >> 2 & 1) * 2 : bits & 3];
    if (to == from) return false;
    const std::uint32_t more = keyed_bits(~key, step);
    const bool ejects = (bits >> 3 & 7) != 0 && states_[to].members > 0;
    move.second = ejects ? members_[to][bits_below(more << 16, states_[to].members)] : -1;
    move.second_to =
        ejects && (bits >> 6 & 1) != 0 ? likely_[move.second][(bits >> 7 & 3) % 3] : from;
    if (move.second_to == to) move.second_to = from;

    move.cost = region.lanes[to][move.first] - region.lanes[from][move.first];
    move.faults = 0;
    float penalties = 0;
    const auto change = [&](int site, const LightLoad& load, int members) {
      const SiteState& state = states_[site];
      const LightCost after = cost_at(region, site, state.load + load, state.members + members);
      move.cost += after.cost - state.cost.cost;
      move.faults += (after.excess > 0 ? 1 : 0) - (state.cost.excess > 0 ? 1 : 0);
      penalties += (penalty + choice.price(site) - region.sites[site].rate) *
                   (after.excess - state.cost.excess);
    };
    const LightLoad out = region.loads[move.first];
    const LightLoad on = ejects ? region.loads[move.second] : LightLoad{};
    if (ejects)
      move.cost += region.lanes[move.second_to][move.second] - region.lanes[to][move.second];
    const bool returns = ejects && move.second_to == from;
    change(to, out - on, ejects ? 0 : 1);
    change(from, (returns ? on : LightLoad{}) - out, returns ? 0 : -1);
    if (ejects && !returns) change(move.second_to, on, 1);
    return move.cost + penalties <= temperature * exponential_draw(more);
  }

  /// In the order of `accepts`, so that the loads round alike.
  ATTA_PORTABLE void make(const Region& region, const Move& move) {
    const int from = now_[move.first];
    const LightLoad out = region.loads[move.first];
    const LightLoad on = move.second >= 0 ? region.loads[move.second] : LightLoad{};
    const bool returns = move.second >= 0 && move.second_to == from;
    relist(move.first, move.first_to);
    if (move.second >= 0) relist(move.second, move.second_to);
    add_load(region, move.first_to, out - on);
    add_load(region, from, (returns ? on : LightLoad{}) - out);
    if (move.second >= 0 && !returns) add_load(region, move.second_to, on);
  }

  ATTA_PORTABLE constexpr void relist(int customer, int site) {
    const int from = now_[customer];
    const std::uint8_t last = members_[from][--states_[from].members];
    members_[from][places_[customer]] = last;
    places_[last] = places_[customer];
    places_[customer] = states_[site].members;
    members_[site][states_[site].members++] = static_cast<std::uint8_t>(customer);
    now_[customer] = site;
  }

  ATTA_PORTABLE void add_load(const Region& region, int site, const LightLoad& load) {
    SiteState& state = states_[site];
    state.load = state.load + load;
    state.cost = cost_at(region, site, state.load, state.members);
  }

  static_assert(kCustomers <= 256);
  SiteState states_[kSites];
  float carriage_[kSites];
  int now_[kCustomers];
  int best_[kCustomers];
  int places_[kCustomers];  ///< in `members_`
  float regrets_[kCustomers];
  std::uint8_t likely_[kCustomers][kBreadth];
  std::uint8_t members_[kSites][kCustomers];
};

}  // namespace atta::sites
