#include "colonies/transport/search/old_states.hpp"

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "colonies/core/archive.hpp"
#include "colonies/transport/moves/lane_table.hpp"
#include "colonies/transport/moves/shortlist.hpp"

namespace atta::transport {
namespace {

struct SavedChain {
  Flows flows;
  double cost = kInfinity;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& flows& cost;
  }
};

constexpr std::string_view kSecondMark = "flows 2\n";

struct SecondLayoutChains {
  struct Chain {
    Design design;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& design;
    }
  };
  std::vector<Chain> chains;
  CoolingSchedule cooling;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& chains& cooling;
  }
};

/// The format does not say which lane a trail is on. That followed from the duals of the linear
/// relaxation, which are not unique, so they must come from the same solver on the same numbers.
std::vector<double> format_1_prices(const Network& network) {
  using Graph = lemon::SmartDigraph;
  const std::vector<Arc>& arcs = network.arcs();
  double dearest = 1e-100;
  for (const Arc& arc : arcs) dearest = std::max(dearest, arc.slope());
  const double scale = std::exp2(std::floor(std::log2(0x1p59 / network.nodes() / dearest)));

  Graph graph;
  for (int node = 0; node < network.nodes(); ++node) graph.addNode();
  for (const Arc& arc : arcs) graph.addArc(Graph::nodeFromId(arc.from), Graph::nodeFromId(arc.to));
  Graph::ArcMap<std::int64_t> costs(graph);
  Graph::ArcMap<std::int64_t> capacities(graph);
  for (int arc = 0; arc < std::ssize(arcs); ++arc) {
    costs[Graph::arcFromId(arc)] = static_cast<std::int64_t>(arcs[arc].slope() * scale);
    capacities[Graph::arcFromId(arc)] =
        arcs[arc].capacity < kInfinity ? static_cast<std::int64_t>(arcs[arc].capacity) : INT64_MAX;
  }
  Graph::NodeMap<std::int64_t> supplies(graph, 0);
  supplies[Graph::nodeFromId(network.source())] = static_cast<std::int64_t>(network.total_demand());
  for (int place = network.senders(); place < network.instance().size(); ++place)
    supplies[Graph::nodeFromId(place)] = -static_cast<std::int64_t>(network.amounts()[place]);

  lemon::NetworkSimplex<Graph, std::int64_t> simplex(graph);
  if (simplex.costMap(costs).upperMap(capacities).supplyMap(supplies).run() != simplex.OPTIMAL)
    return std::vector<double>(network.nodes());
  const std::int64_t at_source = simplex.potential(Graph::nodeFromId(network.source()));
  std::vector<double> prices;
  for (int node = 0; node < network.nodes(); ++node) {
    prices.push_back(static_cast<double>(simplex.potential(Graph::nodeFromId(node)) - at_source) /
                     scale);
  }
  return prices;
}

ColonyState read_first_layout(const std::string& state, const Network& network, int candidates,
                              Trails& trails, SiteSearch& sites) {
  const LaneTable table(network, candidates, lane_merits(network, format_1_prices(network)));
  Trails saved(table.choices(), 1);
  std::vector<SavedChain> chains;
  ColonyState old;
  Flows next_start;
  from_bytes(state, saved, old.elite, chains, next_start, old.cooling, old.iteration);
  for (SavedChain& chain : chains) {
    if (Design design = Design::of(network, std::move(chain.flows)); design.exists())
      old.chains.push_back({std::move(design)});
  }
  for (const auto& chain : old.chains) sites.offer(chain.design.statuses, old.iteration);
  for (const Solution& solution : old.elite.solutions())
    sites.offer(Design::of(network, network.from_solution(solution)).statuses, old.iteration);
  for (int row = 0; row < trails.table().rows(); ++row) {
    for (int slot = 0; slot < trails.table().width(); ++slot) {
      const int old_slot = saved.table().slot_of(row, trails.table().target(row, slot));
      trails.row(row)[slot] =
          old_slot >= 0 ? saved.row(row)[old_slot] : *std::ranges::min_element(saved.row(row));
    }
  }
  return old;
}

}  // namespace

ColonyState read_old_state(const std::string& state, const Network& network, int candidates,
                           Trails& trails, SiteSearch& sites) {
  if (!state.starts_with(kSecondMark))
    return read_first_layout(state, network, candidates, trails, sites);
  ColonyState old;
  SecondLayoutChains annealing;
  Flows next_start;
  from_bytes(state.substr(kSecondMark.size()), trails, old.elite, sites, annealing, next_start,
             old.iteration);
  for (auto& chain : annealing.chains) old.chains.push_back({std::move(chain.design)});
  old.cooling = annealing.cooling;
  return old;
}

}  // namespace atta::transport
