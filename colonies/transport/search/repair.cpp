#include "colonies/transport/search/repair.hpp"

#include "colonies/transport/bounds/preprocessing.hpp"
#include "colonies/transport/search/site_ant.hpp"

namespace atta::transport {

SitedFlows nearest_plan(NetworkSimplex simplex, const Network& network, const Flows& hint) {
  const SitedFlows hinted = SitedFlows::of(network, hint);
  if (!network.allows(hinted.statuses)) return {};
  simplex.set_statuses(hinted.statuses);
  simplex.restart_with(hint);
  if (!simplex.solve_without_new_lanes() && !simplex.solve()) return {};
  return SitedFlows::of(network, simplex.flows());
}

SitedFlows repair_flows(const std::shared_ptr<const Network>& network, const Flows& hint,
                        const Deadline& deadline) {
  SitedFlows plan = nearest_plan(NetworkSimplex(*network), *network, hint);
  if (plan.exists() || !network->has_site_choices()) return plan;
  const Preprocessing preprocessing(network, 1, deadline.portion(0.5));
  if (!preprocessing.infeasibility.empty()) return {};

  const std::vector<double> no_trails(network->senders(), 1);
  SiteTask task{{preprocessing.root, kInfinity, no_trails}, preprocessing.linear};
  const OpenFlags used = network->open_sites(hint);
  for (int site = 0; site < network->senders(); ++site) {
    if (used[site] != 0 && task.start.statuses[site] == Status::kFree)
      network->try_to_open(task.start.statuses, site);
  }
  SiteAnt ant(*network);
  Random random;
  plan = ant.dive(task, random, deadline).plan;
  if (plan.exists()) return plan;
  task.start = preprocessing.root;
  return ant.dive(task, random, deadline).plan;
}

}  // namespace atta::transport
