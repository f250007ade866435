#pragma once

#include "colonies/sites/wide/assignment_chain.hpp"

namespace atta::sites {

/// What an ant brings back. The arrays are filled only if it saves something.
struct RegionResult {
  float saving;
  int count;
  int customers[Region::kMostCustomers];
  int sites[Region::kMostCustomers];
};

/// The memory that an ant works in.
struct RegionDesk {
  Region region;
  SiteChoice choice;
  AssignmentChain chain;
};

/// Ants that are sent together, and take the plans in turn. Each cuts a Region, chooses its sites
/// anew by SiteChoice, and assigns its customers by an AssignmentChain.
struct AnnealingAnts {
  NetworkView network;
  int plans;
  const PlanHead* heads;
  const SiteInPlan* sites;  ///< these two have a row for each plan
  const int* members;
  bool local_search;
  StreamKey first_stream;

  /// Replaces the result if the ant saves more.
  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int ant, RegionDesk& desk, RegionResult& result,
                          const Stop& must_stop) const {
    const std::size_t row = ant % plans;
    const PlanView plan{heads[row], sites + row * network.site_count,
                        members + row * network.customer_count};
    Random random(first_stream.after(ant));
    const Region& region = desk.region;
    desk.region.cut<Warp>(network, plan, random);
    SiteSet set = region.customer_count > 0 ? region.open : 0;
    if (set != 0 && set >> (region.site_count - 1) == 0) {
      set = desk.choice.choose<Warp>(region, plan.head, random);
    } else if (set != 0) {
      desk.choice.keep_sites<Warp>(region);
    }
    const float saving =
        set == 0 ? 0
                 : desk.chain.run<Warp>(region, set, desk.choice,
                                        local_search ? ChainTuning::kBlocks : 0, random, must_stop);
    if (saving <= result.saving) return;
    const int count = region.customer_count;
    Warp::once([&] {
      result.saving = saving;
      result.count = count;
    });
    Warp::each(count, [&](int customer) {
      result.customers[customer] = region.numbers[customer];
      result.sites[customer] = region.origins[desk.chain.best_site(customer)].site;
    });
  }
};

/// The same on a GPU, where each warp has a desk and a result. A warp walks an ant in each round,
/// all on one plan, and brings back the best.
struct WalkRegions {
  AnnealingAnts ants;
  int warps;
  int rounds;
  RegionDesk* desks;
  RegionResult* results;

  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int warp, const Stop& must_stop) const {
    Warp::once([&] { results[warp].saving = 0; });
    for (int round = 0; round < rounds && !must_stop(); ++round)
      ants.walk<Warp>(warp + round * warps * ants.plans, desks[warp], results[warp], must_stop);
  }
};

}  // namespace atta::sites
