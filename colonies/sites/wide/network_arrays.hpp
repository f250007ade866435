// The arrays behind the views of network_view.hpp, on the host.
#pragma once

#include "colonies/sites/bounds/preprocessing.hpp"
#include "colonies/sites/wide/annealing_ant.hpp"

namespace atta::sites {

struct NetworkArrays {
  NetworkArrays(const Preprocessing& preprocessing, int threads);

  NetworkView view() const;

  int nowhere;
  bool stocked;
  std::vector<LightSite> sites;
  std::vector<LightLoad> customers;
  std::vector<float> lane_costs;
};

struct PlanArrays {
  /// A closed site may open if it has a weight above 0, and its group has no open site.
  PlanArrays(const Network& network, std::span<const Assignment> plans,
             std::span<const double> site_weights);

  std::vector<PlanHead> heads;
  std::vector<SiteInPlan> sites;
  std::vector<int> members;
};

}  // namespace atta::sites
