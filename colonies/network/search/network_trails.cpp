#include "colonies/network/search/network_trails.hpp"

#include <map>

#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {
namespace {

ChoiceTable senders_of(const Preprocessing& preprocessing, int candidates) {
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
    if (place < network.sites()) least[place] = -1;
    for (const int lane : lanes.into(place)) {
      double& own = least.try_emplace(lanes[lane].from, kInfinity).first->second;
      own = std::min<double>(own, regrets[lane]);
    }
    for (int site = 0; std::ssize(least) < width; ++site) least.try_emplace(site, kInfinity);
    Ranking ranking;
    for (const auto& [site, regret] : least) ranking.add(site, regret);
    for (const int site : ranking.first(width)) targets.push_back(site);
  }
  return ChoiceTable::listed(network.instance().place_count(), network.sites(), width, targets);
}

/// Where what none use has the level `unused`, and what all use has 1.
void approach(float& level, double share_of_users, double unused, double persistence) {
  level = static_cast<float>(std::lerp(std::lerp(unused, 1.0, share_of_users), level, persistence));
}

}  // namespace

NetworkTrails::NetworkTrails(const Preprocessing& preprocessing, int candidates)
    : by_place(senders_of(preprocessing, candidates), TrailTuning::kUnused),
      by_gate(
          ChoiceTable::complete(1, preprocessing.program.size() - preprocessing.program.first_gate),
          TrailTuning::kUnused),
      preprocessing_(preprocessing) {}

std::ptrdiff_t NetworkTrails::cell_of(int lane) const {
  const Lane& own = preprocessing_.network->lanes()[lane];
  return by_place.table().cell_of_arc(own.to, own.from, false);
}

void NetworkTrails::follow_plans(std::span<const Valuation* const> plans, double persistence) {
  if (plans.empty()) return;
  const Program& program = preprocessing_.program;
  const double share = 1 / static_cast<double>(plans.size());
  std::vector<double> senders(by_place.levels().size());
  std::vector<double> gates(by_gate.levels().size());
  for (const Valuation* plan : plans) {
    std::vector<bool> is_counted(senders.size());
    for (const Valuation::Value& own : plan->values) {
      if (own.column >= program.first_gate) gates[own.column - program.first_gate] += share;
      const int lane = program.columns[own.column].lane;
      const auto cell = lane < 0 ? -1 : cell_of(lane);
      if (cell < 0 || is_counted[cell]) continue;
      is_counted[cell] = true;
      senders[cell] += share;
    }
  }
  for (int place = 0; place < by_place.table().rows(); ++place) {
    for (int slot = place < preprocessing_.network->sites() ? 1 : 0;
         slot < by_place.table().width(); ++slot)
      approach(by_place.row(place)[slot], senders[by_place.table().cell(place, slot)],
               TrailTuning::kUnused, persistence);
  }
  for (std::size_t gate = 0; float& level : by_gate.row(0))
    approach(level, gates[gate++], TrailTuning::kUnused, persistence);
}

void NetworkTrails::follow_sets(std::span<const PricedSet> sets, double persistence) {
  for (int site = 0; site < preprocessing_.network->sites() && !sets.empty(); ++site) {
    const auto users = std::ranges::count_if(
        sets, [&](const PricedSet& own) { return own.set[site] == Status::kOpen; });
    const double share = std::sqrt(static_cast<double>(users) / static_cast<double>(sets.size()));
    approach(by_place.row(site)[0],
             sets.front().set[site] == Status::kOpen ? 1 : TrailTuning::kWeightOfRivals * share,
             TrailTuning::kUnusedSite, std::pow(persistence, TrailTuning::kIterationsOfAWalk));
  }
}

// Rows come as shares, so a level is told by its row's weakest lane, which is mostly unused.
std::vector<Status> NetworkTrails::favourite_set(const TrailMatrix& other) const {
  if (!by_place.fits(other) || other.width < 2) return {};
  std::vector<Status> set = preprocessing_.root.statuses;
  std::vector<double> levels;
  Ranking strongest;
  for (int site = 0; site < std::ssize(set); ++site) {
    levels.push_back(TrailTuning::kUnused * other.row(site)[0] /
                     std::ranges::min(other.row(site).subspan(1)));
    if (set[site] != Status::kFree) continue;
    set[site] = Status::kClosed;
    strongest.add(site, -levels.back());
  }
  if (strongest.size() == 0) return {};
  const double least = TrailTuning::kShareOfAFavourite * levels[strongest.first(1).front()];
  for (const int site : strongest.first()) {
    if (levels[site] >= least || preprocessing_.needs(set, site))
      preprocessing_.try_to_open(set, site);
  }
  return least > TrailTuning::kUnused ? set : std::vector<Status>();
}

std::vector<double> NetworkTrails::site_appeals(double alpha) const {
  std::vector<double> appeals;
  for (int site = 0; site < preprocessing_.network->sites(); ++site)
    appeals.push_back(by_place.row(site)[0]);
  const double largest = std::ranges::max(appeals);
  for (double& appeal : appeals) appeal = std::max(std::pow(appeal / largest, alpha), 1e-100);
  return appeals;
}

std::shared_ptr<const Appeals> NetworkTrails::appeals(double alpha) const {
  const auto appeal = [alpha](float level) {
    return std::clamp(std::pow(level, static_cast<float>(alpha)), 1e-6F, 1.0F);
  };
  Appeals appeals;
  for (int lane = 0; lane < preprocessing_.network->lanes().size(); ++lane) {
    const std::ptrdiff_t cell = cell_of(lane);
    appeals.lanes.push_back(
        appeal(cell < 0 ? static_cast<float>(TrailTuning::kUnused) : by_place.levels()[cell]));
  }
  std::ranges::transform(by_gate.row(0), std::back_inserter(appeals.gates), appeal);
  return std::make_shared<const Appeals>(std::move(appeals));
}

}  // namespace atta::network
