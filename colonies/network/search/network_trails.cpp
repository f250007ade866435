#include "colonies/network/search/network_trails.hpp"

#include <map>

#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {

Trails make_trails(const Preprocessing& preprocessing, int candidates) {
  const Network& network = *preprocessing.network;
  const Lanes& lanes = network.lanes();
  std::vector<float> regrets(lanes.size(), std::numeric_limits<float>::max());
  for (std::size_t arc = 0; arc < preprocessing.regrets.size(); ++arc) {
    if (const int lane = preprocessing.program.columns[arc].lane; lane >= 0)
      regrets[lane] = std::min(regrets[lane], preprocessing.regrets[arc]);
  }
  const int width = candidates == 0 ? network.sites() : std::min(candidates, network.sites());
  std::vector<std::int32_t> targets;
  for (int place = 0; place < network.instance().place_count(); ++place) {
    std::map<int, double> least;
    for (const int lane : lanes.into(place)) {
      double& own = least.try_emplace(lanes[lane].from, kInfinity).first->second;
      own = std::min<double>(own, regrets[lane]);
    }
    for (int site = 0; std::ssize(least) < width; ++site) least.try_emplace(site, kInfinity);
    Ranking ranking;
    for (const auto& [site, regret] : least) ranking.add(site, regret);
    for (const int site : ranking.first(width)) targets.push_back(site);
  }
  return {ChoiceTable::listed(network.instance().place_count(), network.sites(), width, targets),
          1};
}

void follow_plans(const Preprocessing& preprocessing, std::span<const Valuation* const> plans,
                  double persistence, Trails& trails) {
  if (plans.empty()) return;
  const ChoiceTable& table = trails.table();
  std::vector<std::int32_t> users(table.cells());
  for (const Valuation* plan : plans) {
    std::vector<bool> is_counted(table.cells());
    for (const Valuation::Value& own : plan->values) {
      const int lane = preprocessing.program.columns[own.column].lane;
      const auto cell = lane < 0
                            ? -1
                            : table.cell_of_arc(preprocessing.network->lanes()[lane].to,
                                                preprocessing.network->lanes()[lane].from, false);
      if (cell < 0 || is_counted[cell]) continue;
      is_counted[cell] = true;
      ++users[cell];
    }
  }
  constexpr float kUnused = ColonyTuning::kUnusedLane;
  trails.imitate(
      users,
      {static_cast<float>(persistence), kUnused, (1 - kUnused) / static_cast<float>(plans.size())},
      1);
}

}  // namespace atta::network
