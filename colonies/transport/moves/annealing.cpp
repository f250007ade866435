#include "colonies/transport/moves/annealing.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "colonies/transport/model/sited_flows.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

namespace {

/// With no charges, a little of the plan's cost.
double mean_charge(const Network& network, const Flows& plan) {
  double charges = 1e-100;
  for (const auto& [index, flow] : plan) {
    const Arc& arc = network.arcs()[index];
    charges += 1e-3 * arc.unit_cost * flow + (index < network.lanes() ? arc.fixed_cost : 0);
  }
  return charges / static_cast<double>(plan.size() + 1);
}

}  // namespace

AnnealingGround::AnnealingGround(const Network& network, const NetworkSimplex& simplex, int width)
    : statuses(simplex.statuses()),
      unit(mean_charge(network, simplex.flows())),
      limits(network, simplex.statuses(), AnnealingTuning::kCheapSite * unit),
      shortlist(shortlist_lanes(network, node_prices(network, simplex, 1), &limits, width)) {}

AnnealingStage stage_of(std::int64_t steps, double first_temperature, double last_temperature) {
  const double blocks =
      std::ceil(static_cast<double>(steps) / AnnealingTuning::kStepsAtOneTemperature);
  const double cooling = std::pow(last_temperature / first_temperature, 1 / std::max(1.0, blocks));
  return {static_cast<int>(blocks), static_cast<float>(first_temperature),
          static_cast<float>(cooling)};
}

Candidates::Candidates(const BasisFormat& format, const AnnealingGround& ground,
                       std::span<const Flows* const> plans, int room,
                       const std::function<double(const Prospect&)>& weight, Random& random)
    : unit(static_cast<float>(ground.unit)) {
  const Network& network = format.network();
  const auto add = [&](int arc, int entries) {
    if (entries == 0) return;
    draws.insert(draws.end(), entries, static_cast<int>(arcs.size()));
    arcs.push_back(format.pivot_arc(arc, ground.limits));
  };
  std::vector<double> weights;
  for (const auto& row : ground.shortlist) {
    weights.clear();
    for (const Prospect& prospect : row) weights.push_back(weight(prospect));
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    double owed = random.uniform();
    for (std::size_t slot = 0; slot < row.size(); ++slot) {
      owed += room * (weights[slot] / sum);
      const int entries = static_cast<int>(owed);
      add(row[slot].lane, entries);
      owed -= entries;
    }
  }
  std::set<int> full_lanes;
  for (const Flows* plan : plans) {
    for (const auto& [arc, flow] : *plan) {
      if (arc < network.lanes() && flow == network.arcs()[arc].capacity) full_lanes.insert(arc);
    }
  }
  const int entries = room / AnnealingTuning::kOtherArcsInARow;
  for (const int lane : full_lanes) add(lane, entries);
  for (int arc = network.lanes(); arc < std::ssize(network.arcs()); ++arc) {
    if (arc >= network.first_unmet_arc() || ground.limits.allows(arc - network.lanes()))
      add(arc, entries);
  }
  if (draws.empty()) add(network.lanes(), 1);
}

std::vector<int> Candidates::draw_links(int nodes, Random& random) const {
  std::vector<int> links(std::size_t{4} * nodes);
  for (int& link : links) link = arcs[draws[random.below(static_cast<int>(draws.size()))]].arc;
  return links;
}

void offer_runners_up(const BasisFormat& format, const Flows& plan, EliteSet& elite,
                      const Deadline& deadline) {
  const Network& network = format.network();
  const SiteLimits limits(network, SitedFlows::of(network, plan).statuses, kInfinity);
  const double cost = limits.cost(network, plan);
  StoredBasis stored = format.load(plan, {}, limits);
  const Basis basis = format.view(stored);
  for (int number = 0; number < std::ssize(network.arcs()); ++number) {
    const PivotArc arc = format.pivot_arc(number, limits);
    if (basis.contains(arc)) continue;
    const Pivot pivot = basis.evaluate(arc);
    if (pivot.amount == 0 || cost + pivot.change >= elite.entry_cost()) continue;
    if (deadline.expired()) return;
    StoredBasis changed = stored;
    format.view(changed).apply(arc, pivot);
    elite.offer(network.to_solution(format.flows(changed, limits)));
  }
}

}  // namespace atta::transport
