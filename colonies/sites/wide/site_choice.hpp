#pragma once

#include "colonies/sites/wide/region.hpp"

namespace atta::sites {

/// Chooses which of a Region's sites to open, as if demand could be split. With a price π_i on
/// each site's capacity s_i, no plan on the set Y costs less than
///     Σ_{i∈Y} (f_i − π_i·s_i) + Σ_j min_{i∈Y} (c_ij + π_i·d_j).
/// A short annealing run over sets looks for a low one at the bound's prices. Subgradient steps on
/// the prices then show whether the set can beat the plan.
class SiteChoice {
 public:
  /// Returns another set than the plan's that may pay, or 0. `price` is then for that set.
  template <class Warp>
  ATTA_PORTABLE SiteSet choose(const Region& region, const PlanHead& plan, Random& random) {
    const float present = prepare<Warp>(region);
    const float heat = present / static_cast<float>(count_of(region.open)) * ChoiceTuning::kHeat *
                       exponential_draw(random.bits());
    for (int attempt = 0; attempt < ChoiceTuning::kAttempts; ++attempt) {
      const SiteSet set = search<Warp>(region, plan, attempt, heat, random);
      if (set == 0) return 0;
      const float cutoff = present * (region.stocked ? ChoiceTuning::kStockedDoubt : 1);
      if (ascend<Warp>(region, set, cutoff)) return set;
      Warp::once([&] { refused_[attempt] = set; });
    }
    return 0;
  }

  /// Sets `price` for the plan's own sites.
  template <class Warp>
  ATTA_PORTABLE void keep_sites(const Region& region) {
    ascend<Warp>(region, region.open, prepare<Warp>(region));
  }

  ATTA_PORTABLE constexpr float price(int site) const { return best_prices_[site]; }

 private:
  static constexpr int kSites = Region::kMostSites;
  static constexpr int kGroup = 16;
  static_assert(Region::kMostCustomers % kGroup == 0);

  struct Trial {
    SiteSet set;
    float value;
  };

  ATTA_PORTABLE static constexpr int count_of(SiteSet set) {
    int count = 0;
    for (; set != 0; set &= set - 1) ++count;
    return count;
  }
  /// The lowest site of a set, read off the float of its bit.
  ATTA_PORTABLE static constexpr int lowest_of(SiteSet set) {
    return (portable::bit_cast<std::int32_t>(static_cast<float>(set & (~set + 1))) >> 23) - 127;
  }
  /// As a set; empty if the set is.
  ATTA_PORTABLE static constexpr SiteSet one_of(SiteSet set, std::uint32_t bits) {
    for (int skip = bits_below(bits, count_of(set)); skip > 0; --skip) set &= set - 1;
    return set & (~set + 1);
  }

  /// Returns what the plan costs with the sites taken as linear.
  template <class Warp>
  ATTA_PORTABLE float prepare(const Region& region) {
    Warp::each(region.site_count, [&](int index) {
      const LightSite& site = region.sites[index];
      float demand = 0;
      float cost = 0;
      for (int customer = region.first_customer[index]; customer < region.first_customer[index + 1];
           ++customer) {
        demand += region.loads[customer].demand;
        cost += region.lanes[index][customer];
      }
      rooms_[index] = site.most_demand - region.base_loads[index].demand;
      demands_[index] = demand;
      terms_[index] = cost + site.full_cost - site.rate * (rooms_[index] - demand);
    });
    Warp::each(Region::kMostCustomers, [&](int customer) {
      if (customer >= region.customer_count + kGroup) return;
      const bool real = customer < region.customer_count;
      for (int site = 0; site < region.site_count; ++site) {
        priced_[site][customer] = real
                                      ? region.lanes[site][customer] +
                                            region.sites[site].price * region.loads[customer].demand
                                      : 0;
      }
    });
    const float demand = total(demands_, region.open);
    Warp::once([&] { demand_ = demand; });
    return total(terms_, region.open);
  }

  ATTA_PORTABLE static constexpr float total(const float* by_site, SiteSet set) {
    float sum = 0;
    for (; set != 0; set &= set - 1) sum += by_site[lowest_of(set)];
    return sum;
  }

  /// With the prices lowered alike, as far as their rates allow, if the set has room to spare.
  ATTA_PORTABLE float estimate(const Region& region, SiteSet set, float spare) const {
    float sums[kGroup] = {};
    for (int first = 0; first < region.customer_count; first += kGroup) {
      float least[kGroup];
      for (float& cost : least) cost = 1e30F;
      for (SiteSet left = set; left != 0; left &= left - 1) {
        const float* costs = &priced_[lowest_of(left)][first];
        for (int at = 0; at < kGroup; ++at)
          least[at] = costs[at] < least[at] ? costs[at] : least[at];
      }
      for (int at = 0; at < kGroup; ++at) sums[at] += least[at];
    }
    float margin = 1e30F;
    for (SiteSet left = set; left != 0; left &= left - 1) {
      const LightSite& site = region.sites[lowest_of(left)];
      margin = portable::min(margin, site.price - site.rate);
    }
    float value = total(terms_, set) + margin * spare;
    for (const float sum : sums) value += sum;
    return value;
  }

  /// Closes up to two sites and opens up to two.
  ATTA_PORTABLE bool try_change(const Region& region, const PlanHead& plan, SiteSet set,
                                std::uint64_t key, int step, Trial& trial) const {
    const SiteSet all = ~SiteSet{0} >> (kSites - region.site_count);
    const std::uint32_t kind = keyed_bits(key, 8 * step);
    SiteSet closing = 0;
    SiteSet opening = 0;
    for (int draw = 0; draw < 2; ++draw) {
      const std::uint32_t chance = draw == 0 ? 7 : 3;
      if ((kind >> 6 * draw & 7) < chance)
        closing |= one_of(set & ~region.pinned, keyed_bits(key, 8 * step + 1 + draw));
      if ((kind >> (6 * draw + 3) & 7) < chance)
        opening |= one_of(all & ~set, keyed_bits(key, 8 * step + 3 + draw));
    }
    trial.set = set ^ closing ^ opening;
    const int more = count_of(trial.set) - count_of(region.open);
    const float spare = total(rooms_, trial.set) - demand_;
    if (trial.set == set || trial.set == 0 || spare < 0 || more > plan.may_open ||
        -more > plan.may_close)
      return false;
    trial.value = estimate(region, trial.set, spare);
    return true;
  }

  /// The lowest set that it passes, other than the plan's and the refused ones; or 0.
  template <class Warp>
  ATTA_PORTABLE SiteSet search(const Region& region, const PlanHead& plan, int refused, float heat,
                               Random& random) {
    const std::uint64_t key = random.key();
    Warp::each(region.site_count, [&](int index) {
      const LightSite& site = region.sites[index];
      terms_[index] = site.full_cost - site.price * rooms_[index] +
                      heat * exponential_draw(keyed_bits(~key, index));
    });
    Trial now{region.open, 1e29F};
    Trial best{0, 1e29F};
    for (int step = 0;; ++step) {
      Trial found{};
      step += Warp::first(ChoiceTuning::kSteps - step, found, [&](int later, Trial& trial) {
        if (!try_change(region, plan, now.set, key, step + later, trial)) return false;
        bool known = trial.set == region.open;
        for (int index = 0; index < refused; ++index) known = known || trial.set == refused_[index];
        return !known && trial.value < now.value + heat * exponential_draw(keyed_bits(
                                                              key, 8 * (step + later) + 5));
      });
      if (step == ChoiceTuning::kSteps) return best.set;
      now = found;
      if (now.value < best.value) best = now;
    }
  }

  /// Returns whether the bound stays below the cutoff.
  template <class Warp>
  ATTA_PORTABLE bool ascend(const Region& region, SiteSet set, float cutoff) {
    Warp::each(region.site_count, [&](int site) {
      best_prices_[site] = prices_[site] = region.sites[site].price;
      directions_[site] = 0;
    });
    float highest = -1e30F;
    float pace = 1;
    for (int iteration = 0; iteration < ChoiceTuning::kIterations; ++iteration) {
      relax<Warp>(region, set);
      const float bound = total(terms_, set);
      if (!(bound < cutoff)) return false;
      const bool rose = bound > highest;
      highest = rose ? bound : highest;
      pace *= rose ? 1 : ChoiceTuning::kShrinking;
      const float step = pace * (cutoff - bound) / (total(demands_, set) + 1e-20F);
      Warp::each(region.site_count, [&](int site) {
        if (!has_site(set, site)) return;
        if (rose) best_prices_[site] = prices_[site];
        prices_[site] =
            portable::max(region.sites[site].rate, prices_[site] + step * directions_[site]);
      });
    }
    return true;
  }

  /// Each customer takes its cheapest site at the prices. Leaves each site's part of the bound in
  /// `terms_`, and the square of its price's direction in `demands_`.
  template <class Warp>
  ATTA_PORTABLE void relax(const Region& region, SiteSet set) {
    Warp::each(region.customer_count, [&](int customer) {
      int best = lowest_of(set);
      float least = 1e30F;
      for (SiteSet left = set; left != 0; left &= left - 1) {
        const int site = lowest_of(left);
        const float cost =
            region.lanes[site][customer] + prices_[site] * region.loads[customer].demand;
        best = cost < least ? site : best;
        least = cost < least ? cost : least;
      }
      chosen_[customer] = best;
    });
    Warp::each(region.site_count, [&](int site) {
      if (!has_site(set, site)) return;
      float cost = region.sites[site].full_cost;
      float excess = -rooms_[site];
      for (int customer = 0; customer < region.customer_count; ++customer) {
        if (chosen_[customer] != site) continue;
        cost += region.lanes[site][customer];
        excess += region.loads[customer].demand;
      }
      terms_[site] = cost + prices_[site] * excess;
      const bool stuck = excess < 0 && prices_[site] <= region.sites[site].rate;
      directions_[site] = stuck ? 0 : excess + ChoiceTuning::kDeflection * directions_[site];
      demands_[site] = directions_[site] * directions_[site];
    });
  }

  float demand_;
  SiteSet refused_[ChoiceTuning::kAttempts];
  float rooms_[kSites];
  float demands_[kSites];
  float terms_[kSites];
  float prices_[kSites];
  float best_prices_[kSites];
  float directions_[kSites];
  int chosen_[Region::kMostCustomers];
  float priced_[kSites][Region::kMostCustomers];  ///< c_ij + π_i·d_j at the bound's prices
};

}  // namespace atta::sites
