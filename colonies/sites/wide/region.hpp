#pragma once

#include "colonies/core/random.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/sites/wide/network_view.hpp"

namespace atta::sites {

/// Some of a Region's sites, a bit for each.
using SiteSet = std::uint32_t;

ATTA_PORTABLE constexpr bool has_site(SiteSet set, int site) { return (set >> site & 1) != 0; }

/// A warp's copy of a neighbourhood of a plan: a few open sites around a random customer, their
/// customers, and some closed sites nearby that are drawn by their weights.
struct Region {
  static constexpr int kMostSites = 32;
  static constexpr int kMostCustomers = RegionTuning::kMostCustomers;

  int site_count;
  int customer_count;
  bool stocked;
  SiteSet open;    ///< in the plan
  SiteSet pinned;  ///< these cannot close
  SiteInPlan origins[kMostSites];
  LightSite sites[kMostSites];
  LightLoad base_loads[kMostSites];  ///< of the customers that there was no room for
  int first_customer[kMostSites + 1];
  int numbers[kMostCustomers];  ///< in the network
  int homes[kMostCustomers];    ///< in the plan
  LightLoad loads[kMostCustomers];
  float lanes[kMostSites][kMostCustomers];

  template <class Warp>
  ATTA_PORTABLE void cut(const NetworkView& network, const PlanView& plan, Random& random) {
    const float* nearness = network.lanes_of(random.below(network.customer_count));
    const int taken = take_open_sites<Warp>(plan, nearness, random);
    const int closed = random.below(RegionTuning::kPeriodWithoutClosed) == 0
                           ? 0
                           : portable::min(plan.head.closed, taken + RegionTuning::kExtraClosed);
    const float radius = taken > 0 ? nearness[origins[taken - 1].site] : 0;
    const int served = network.nowhere >= 0 ? taken + 1 : taken;
    const std::uint64_t key = random.key();
    Warp::each(closed, [&](int stratum) {
      origins[served + stratum] = draw_closed(plan, nearness, radius, stratum, closed, key);
    });
    Warp::once([&] {
      if (served > taken) origins[taken] = plan.head.nowhere;
      site_count = served + closed;
      stocked = network.stocked;
      open = (SiteSet{1} << served) - 1;
      share_out_room(network, taken);
    });
    copy_data<Warp>(network, plan, static_cast<int>(random.bits() >> 2));
  }

 private:
  /// The nearest first, give or take a little, as far as their customers fit. Returns how many.
  template <class Warp>
  ATTA_PORTABLE int take_open_sites(const PlanView& plan, const float* nearness, Random& random) {
    constexpr int kSpread = RegionTuning::kMostOpen - RegionTuning::kFewestOpen + 1;
    static_assert(2 * (RegionTuning::kMostOpen + 2) + RegionTuning::kExtraClosed + 1 < kMostSites);
    const int few = RegionTuning::kFewestOpen + random.below(1 + random.below(kSpread));
    const int wanted = portable::min(plan.head.open, few + random.below(3));
    const std::uint64_t key = random.key();
    const auto rank_of = [&](int index) {
      const float noise = 1 + RegionTuning::kLaneNoise * bits_as_share(keyed_bits(key, index));
      const float cost = nearness[plan.sites[index].site] * noise;
      return std::int64_t{portable::bit_cast<std::int32_t>(cost > 0 ? cost : 0)} << 32 | index;
    };
    std::int64_t last = -1;
    int taken = 0;
    for (int customers = 0; taken < wanted; ++taken) {
      const int next = Warp::least(plan.head.open, [&](int index) {
        const std::int64_t rank = rank_of(index);
        return rank > last ? rank : INT64_MAX;
      });
      last = rank_of(next);
      customers += plan.sites[next].members;
      if (customers > kMostCustomers && taken >= 2) break;
      Warp::once([&] { origins[taken] = plan.sites[next]; });
    }
    return taken;
  }

  /// One of every `strata`-th closed site, by its weight, which falls steeply beyond the radius.
  ATTA_PORTABLE static SiteInPlan draw_closed(const PlanView& plan, const float* nearness,
                                              float radius, int stratum, int strata,
                                              std::uint64_t key) {
    const SiteInPlan* closed = plan.sites + plan.head.open;
    int best = stratum;
    float least = 0;
    for (int index = stratum; index < plan.head.closed; index += strata) {
      const float reach =
          portable::max(radius, nearness[closed[index].site]) / (radius + 1e-20F) + 1e-3F;
      const float wait = exponential_draw(keyed_bits(key, index)) * (reach * reach) *
                         (reach * reach) / closed[index].weight;
      if (index > stratum && !(wait < least)) continue;
      best = index;
      least = wait;
    }
    return closed[best];
  }

  /// If the customers are too many, each site brings a like share of its own, and cannot close.
  ATTA_PORTABLE void share_out_room(const NetworkView& network, int taken) {
    std::int64_t wanted = 0;
    for (int site = 0; site < taken; ++site) wanted += origins[site].members;
    const int room = kMostCustomers - (network.nowhere >= 0 ? RegionTuning::kUnserved : 0);
    customer_count = 0;
    pinned = 0;
    for (int site = 0; site < site_count; ++site) {
      const std::int64_t members = origins[site].members;
      const std::int64_t brought =
          site >= taken   ? portable::min<std::int64_t>(members, kMostCustomers - customer_count)
          : wanted > room ? members * room / wanted
                          : members;
      first_customer[site] = customer_count;
      customer_count += static_cast<int>(brought);
      if (brought < members || network.sites[origins[site].site].must_open)
        pinned |= SiteSet{1} << site;
    }
    first_customer[site_count] = customer_count;
  }

  template <class Warp>
  ATTA_PORTABLE void copy_data(const NetworkView& network, const PlanView& plan, int offset) {
    Warp::each(site_count, [&](int site) {
      const SiteInPlan& origin = origins[site];
      const int first = first_customer[site];
      LightLoad left = origin.load;
      for (int customer = first; customer < first_customer[site + 1]; ++customer) {
        numbers[customer] =
            plan.members[origin.first_member + (offset + customer) % origin.members];
        homes[customer] = site;
        loads[customer] = network.customers[numbers[customer]];
        left = left - loads[customer];
      }
      sites[site] = network.sites[origin.site];
      base_loads[site] = first_customer[site + 1] - first < origin.members ? left : LightLoad{};
    });
    Warp::each(customer_count, [&](int customer) {
      const float* own = network.lanes_of(numbers[customer]);
      for (int site = 0; site < site_count; ++site) lanes[site][customer] = own[origins[site].site];
    });
  }
};

}  // namespace atta::sites
