#include "colonies/transport/search/old_states.hpp"

#include "colonies/core/archive.hpp"
#include "colonies/transport/moves/lane_table.hpp"
#include "colonies/transport/moves/shortlist.hpp"
#include "colonies/transport/search/format_1_prices.hpp"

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
    SitedFlows design;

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

ColonyState read_first_layout(const std::string& state, const Network& network, int candidates,
                              Trails& trails, SiteSearch& sites) {
  const LaneTable table(network, candidates, lane_merits(network, format_1_prices(network)));
  Trails saved(table.choices(), 1);
  std::vector<SavedChain> chains;
  ColonyState old;
  Flows next_start;
  from_bytes(state, saved, old.elite, chains, next_start, old.cooling, old.iteration);
  for (SavedChain& chain : chains) {
    if (SitedFlows design = SitedFlows::of(network, std::move(chain.flows)); design.exists())
      old.chains.push_back({std::move(design)});
  }
  for (const auto& chain : old.chains) sites.offer(chain.design.statuses, old.iteration);
  for (const Solution& solution : old.elite.solutions())
    sites.offer(SitedFlows::of(network, network.from_solution(solution)).statuses, old.iteration);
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
