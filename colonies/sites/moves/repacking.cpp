#include "colonies/sites/moves/repacking.hpp"

#include <cmath>
#include <utility>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {

std::optional<Assignment> repack(const Network& network, std::span<const int> sites,
                                 Assignment start, Random& random, const Deadline& deadline) {
  using Tuning = RepackingTuning;
  const int customers = network.customer_count();
  const auto excess_at = [&](int site, const Load& load) {
    return estimated_load_cost(network.sites[site], load, network.stocked).excess;
  };
  Assignment& plan = start;
  std::vector<Load> loads = network.loads(plan);
  std::vector<double> excesses(loads.size());
  int faults = 0;
  double size = 0;
  double fixed_costs = 1e-9;
  for (const int site : sites) {
    faults += (excesses[site] = excess_at(site, loads[site])) > 0 ? 1 : 0;
    size += network.sites[site].bulk(loads[site]) / customers;
    fixed_costs += network.sites[site].fixed_cost +
                   estimated_load_cost(network.sites[site], loads[site], network.stocked).cost;
  }
  const double lane_weight = Tuning::kLaneWeight * size * customers / fixed_costs;

  for (int block = 0; block < Tuning::kBlocks && faults > 0 && !deadline.expired(); ++block) {
    const double cooled =
        std::pow(Tuning::kCoolest / Tuning::kHottest, 1.0 * block / Tuning::kBlocks);
    const double temperature = size * Tuning::kHottest * cooled;
    for (int step = 0; step < Tuning::kStepsForEachCustomer * customers && faults > 0; ++step) {
      const int first = random.below(customers);
      const int second = step % 4 == 0 ? -1 : random.below(customers);
      const int from = plan[first];
      const int to =
          second >= 0 ? plan[second] : sites[random.below(static_cast<int>(sites.size()))];
      if (to == from) continue;
      const Load moved =
          network.customers[first] - (second >= 0 ? network.customers[second] : Load());
      const double lanes =
          network.lane(to, first) - network.lane(from, first) +
          (second >= 0 ? network.lane(from, second) - network.lane(to, second) : 0);
      const double at_from = excess_at(from, loads[from] - moved);
      const double at_to = excess_at(to, loads[to] + moved);
      const double change =
          at_from + at_to - excesses[from] - excesses[to] + lane_weight * cooled * lanes;
      if (!(change <= temperature * exponential_draw(random.bits()))) continue;
      for (const auto& [site, excess] : {std::pair(from, at_from), std::pair(to, at_to)})
        faults += (excess > 0 ? 1 : 0) - (std::exchange(excesses[site], excess) > 0 ? 1 : 0);
      loads[from] = loads[from] - moved;
      loads[to] = loads[to] + moved;
      plan[first] = to;
      if (second >= 0) plan[second] = from;
    }
  }
  return faults == 0 ? std::optional(std::move(plan)) : std::nullopt;
}

}  // namespace atta::sites
