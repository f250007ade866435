#pragma once

#include "colonies/transport/model/network.hpp"

namespace atta::transport {

/// A set of open sites, with flows through them.
struct SitedFlows {
  double cost = kInfinity;       ///< infinite if there is none, or it breaks a rule
  std::vector<Status> statuses;  ///< none is free
  Flows flows;

  static SitedFlows of(const Network& network, Flows flows) {
    SitedFlows plan{network.plan_cost(flows), network.statuses()};
    const OpenFlags open = network.open_sites(flows);
    for (int sender = 0; sender < network.senders(); ++sender) {
      Status& status = plan.statuses[sender];
      if (status == Status::kFree) status = open[sender] != 0 ? Status::kOpen : Status::kClosed;
    }
    plan.flows = std::move(flows);
    return plan;
  }

  bool exists() const { return cost < kInfinity; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& cost& statuses& flows;
  }
};

}  // namespace atta::transport
