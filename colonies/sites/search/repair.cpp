#include "colonies/sites/search/repair.hpp"

#include <utility>

#include "colonies/core/stop_rules.hpp"
#include "colonies/sites/model/audit.hpp"
#include "colonies/sites/search/diving_ant.hpp"
#include "colonies/sites/search/lns_colony.hpp"

namespace atta::sites {

Solution repair_plan(const Instance& instance, const Network& network, const Assignment& draft,
                     const Deadline& deadline) {
  if (!find_shortage(instance, network).empty()) return {};
  LagrangianRelaxation relaxation;
  relaxation.bind(network);
  Dive dive{.start = relaxation.root(), .trails = std::vector<double>(network.sites.size(), 1)};
  bool whole = draft.size() == network.customers.size();
  for (const int site : draft) {
    if (site < 0 || site >= network.site_count()) {
      whole = false;
    } else if (dive.start.statuses[site] == Status::kFree) {
      network.tier.try_to_open(dive.start.statuses, site);
    }
  }
  constexpr Ascent kAscent{kInfinity, 100, 8, 0.5};
  relaxation.ascend(dive.start, kAscent, deadline);
  Random random;
  Solution found = DivingAnt().run(network, dive, random, deadline).plan;
  if (found.cost == kInfinity && (network.tier.is_coupled() || network.has_least_loads())) {
    // The rules may not let all of the draft's sites stay.
    dive.start = relaxation.root();
    relaxation.ascend(dive.start, kAscent, deadline);
    found = DivingAnt().run(network, dive, random, deadline).plan;
  }
  const double cost = whole ? network.cost(draft) : kInfinity;
  return cost <= found.cost ? Solution{cost, draft} : found;
}

Finding cost_with_sites(const Instance& instance, Network network, const std::vector<bool>& chosen,
                        const Deadline& deadline) {
  for (std::size_t site = 0; site < chosen.size(); ++site) {
    Status& status = network.sites[site].status;
    if (status == Status::kFree) status = chosen[site] ? Status::kOpen : Status::kClosed;
    network.tier.sites[site].status = status;
  }
  if (!find_shortage(instance, network).empty()) return {.is_infeasible = true};
  const Parameters parameters{.ants = 8,
                              .alpha = 1,
                              .beta = 2,
                              .persistence = 0.8,
                              .candidates = 16,
                              .population = 1,
                              .local_search = true};
  const auto colony = make_lns_colony(
      Preprocessing::of(std::make_shared<const Network>(std::move(network)), 1, deadline),
      parameters);
  run_colony(*colony, {.iterations = 5}, deadline);
  return Finding::of(*colony);
}

}  // namespace atta::sites
