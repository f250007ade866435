#include "colonies/transport/moves/quench.hpp"

#include <functional>
#include <utility>

#include "colonies/core/warp.hpp"
#include "colonies/transport/moves/annealing.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

/// For each distributor that pays a charge for its inflow, the lane that is best for its load.
Flows main_inflows(const Network& network, const NetworkSimplex& solved) {
  const LaneIndex& index = network.index();
  const std::vector<double> prices = node_prices(network, solved, 0);
  Flows lanes;
  for (int site = network.instance().plants; site < network.senders(); ++site) {
    if (solved.load(site) == 0 || network.inflow_charge(site) == 0) continue;
    std::pair best{kInfinity, -1};
    for (const int entry : index.into(site)) {
      const Arc& lane = network.arcs()[index.lanes[entry]];
      const double load = std::min(solved.load(site), lane.most);
      if (solved.statuses()[index.senders[entry]] != Status::kClosed)
        best = std::min(best, {lane.fixed_cost / load + lane.unit_cost + prices[lane.from],
                               index.lanes[entry]});
    }
    lanes.push_back({best.second, kInfinity});
  }
  return lanes;
}

/// Dynamic slope scaling (Kim and Pardalos 1999) of the lanes into distributors, whose charges are
/// too large for annealing to shed. Each one's main lane counts as paid, and any other that is used
/// spreads its charge over its last flow. Returns the cheapest flow that it passes.
Flows with_scaled_inflows(const Network& network, const NetworkSimplex& solved) {
  Flows best = solved.flows();
  const Flows paid = main_inflows(network, solved);
  if (paid.empty()) return best;
  NetworkSimplex simplex = solved;
  Flows expected = paid;
  for (int round = 0; round < QuenchTuning::kScalings && !expected.empty(); ++round) {
    simplex.spread_charges(std::exchange(expected, {}));
    simplex.solve();
    Flows flows = simplex.flows();
    for (const auto& [arc, flow] : flows) {
      if (network.unspread_inflow_charge(arc, flow) > 0 &&
          std::ranges::count(paid, arc, &Shipment::lane) == 0)
        expected.push_back({arc, flow});
    }
    if (network.cost(flows) < network.cost(best)) best = std::move(flows);
  }
  return best;
}

}  // namespace

Flows quench(const NetworkSimplex& solved, const BasisFormat& format, Random& random,
             const Deadline& deadline) {
  const Network& network = format.network();
  using Tuning = QuenchTuning;
  const AnnealingGround ground(network, solved, Tuning::kWidth);
  const Flows plan = with_scaled_inflows(network, solved);
  const Candidates candidates(format, ground, std::array{&plan}, Tuning::kRoom,
                              std::mem_fn(&Prospect::merit), random);
  StoredBasis present =
      format.load(plan, candidates.draw_links(network.nodes(), random), ground.limits);
  StoredBasis best = format.blank();
  candidates
      .ant(
          stage_of(Tuning::kStepsForEachNode * network.nodes(), Tuning::kHottest, Tuning::kCoolest))
      .walk<HostWarp>(format.view(present), format.view(best), {0, kInfinity}, {random.key()},
                      [&] { return deadline.expired(); });
  return format.flows(best, ground.limits);
}

}  // namespace atta::transport
