#pragma once

#include "colonies/transport/model/network.hpp"

namespace atta::transport {

/// A set of open sites, with flows through them.
struct SitedFlows {
  double cost = kInfinity;       ///< infinite if there is none, or it breaks a rule
  std::vector<Status> statuses;  ///< none is free
  Flows flows;

  static SitedFlows of(const Network& network, Flows flows) {
    SitedFlows design{network.plan_cost(flows), network.statuses()};
    const OpenFlags open = network.open_sites(flows);
    for (int sender = 0; sender < network.senders(); ++sender) {
      Status& status = design.statuses[sender];
      if (status == Status::kFree) status = open[sender] != 0 ? Status::kOpen : Status::kClosed;
    }
    design.flows = std::move(flows);
    return design;
  }

  bool exists() const { return cost < kInfinity; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& cost& statuses& flows;
  }
};

}  // namespace atta::transport
