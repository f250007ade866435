#include "colonies/transport/pivot_ant.hpp"

#include <cmath>
#include <numeric>

namespace atta::transport {

std::vector<double> lane_merits(const Network& network, std::span<const double> prices) {
  std::vector<double> merits(network.lanes());
  // A lane may be good if it is well filled, or if it is cheap to open.
  for (const double filled : {1.0, 0.3}) {
    std::vector<std::pair<double, int>> ranked;
    for (int lane = 0; lane < network.lanes(); ++lane) {
      const Arc& arc = network.arcs()[lane];
      ranked.emplace_back(
          arc.fixed_cost + filled * arc.most * (arc.unit_cost + prices[arc.from] - prices[arc.to]),
          lane);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<int> leaving(network.nodes());
    std::vector<int> arriving(network.nodes());
    for (const auto& [cost, lane] : ranked) {
      const int rank =
          std::min(leaving[network.arcs()[lane].from]++, arriving[network.arcs()[lane].to]++);
      merits[lane] = std::max(merits[lane], 4.0 / (4 + rank));
    }
  }
  return merits;
}

std::vector<int> fill_urn(const LaneTable& table, const Attraction& attraction, Random& random) {
  constexpr int kRoomOfARow = 64;
  std::vector<int> urn;
  for (int row = 0; row < table.choices().rows(); ++row) {
    const auto weights = attraction.weights(row);
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    double owed = random.uniform();
    for (int slot = 0; sum > 0 && slot < table.choices().width(); ++slot) {
      for (owed += kRoomOfARow * (weights[slot] / sum); owed >= 1; --owed)
        urn.push_back(table.lanes()[table.choices().cell(row, slot)]);
    }
  }
  const Network& network = table.network();
  for (int arc = network.lanes(); arc < std::ssize(network.arcs()); ++arc)
    urn.insert(urn.end(), 8, arc);
  return urn;
}

std::optional<Flows> walk_pivots(const Network& network, FlowTree& tree, Flows& plan, double record,
                                 std::span<const int> urn, const Walk& walk, Random& random,
                                 const Deadline& deadline) {
  constexpr int kStepsAtOneTemperature = 256;
  const int size = static_cast<int>(urn.size());
  std::vector<int> links(std::size_t{4} * network.nodes());
  for (int& link : links) link = urn[random.below(size)];
  tree.plant(plan, links);
  double cost = network.cost(plan);
  std::optional<Flows> best;
  bool at_best = cost < record;
  record = std::min(record, cost) * (1 - 1e-12);
  for (std::int64_t done = 0; done < walk.steps && !deadline.expired();
       done += kStepsAtOneTemperature) {
    const double temperature =
        walk.first_temperature *
        std::pow(walk.last_temperature / walk.first_temperature,
                 static_cast<double>(done) / static_cast<double>(walk.steps));
    const std::uint64_t key = random.key();
    for (int step = 0; step < kStepsAtOneTemperature; ++step) {
      const int arc = urn[std::uint64_t{keyed_bits(key, step)} * size >> 32];
      if (tree.contains(arc)) continue;
      const Pivot pivot = tree.evaluate(arc);
      // Pivots that move nothing only rearrange the tree; half of them are enough.
      if (pivot.amount == 0 && step % 2 != 0) continue;
      if (pivot.change > 0) {
        if (pivot.change > 12 * temperature ||
            pivot.change > -temperature * std::log(random.uniform()))
          continue;
        if (std::exchange(at_best, false)) tree.harvest(best.emplace());
      }
      tree.apply(pivot);
      cost += pivot.change;
      if (cost >= record) continue;
      record = cost * (1 - 1e-12);
      at_best = true;
    }
  }
  tree.harvest(plan);
  return at_best ? plan : best;
}

void offer_runners_up(const Network& network, FlowTree& tree, const Flows& plan, EliteSet& elite,
                      const Deadline& deadline) {
  const double cost = network.cost(plan);
  tree.plant(plan, {});
  Flows neighbour;
  for (int arc = 0; arc < std::ssize(network.arcs()); ++arc) {
    if (tree.contains(arc)) continue;
    const Pivot pivot = tree.evaluate(arc);
    if (pivot.amount == 0 || cost + pivot.change >= elite.entry_cost()) continue;
    if (deadline.expired()) return;
    FlowTree changed = tree;
    changed.apply(pivot);
    changed.harvest(neighbour);
    elite.offer(network.to_solution(neighbour));
  }
}

}  // namespace atta::transport
