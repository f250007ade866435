#include "colonies/siting/neighbourhood.hpp"

#include "colonies/siting/ranking.hpp"
#include "colonies/siting/tuning.hpp"

namespace atta {

int draw_site_count(double fewest, double most, Random& random) {
  return static_cast<int>(fewest * std::pow(most / fewest, random.uniform()));
}

std::vector<int> nearest_sites(int sites, const std::function<std::optional<double>(int)>& distance,
                               Random& random) {
  Ranking ranking;
  for (int site = 0; site < sites; ++site) {
    if (const auto own = distance(site))
      ranking.add(site, *own * (1 + NeighbourhoodTuning::kLaneNoise * random.uniform()));
  }
  return ranking.first();
}

FreedSites free_nearest(std::span<const int> nearest, const std::function<bool(int)>& is_open,
                        int open, int closed, std::span<const double> weights, Random& random) {
  FreedSites freed;
  Ranking draws;
  for (const int site : nearest) {
    if (std::ssize(freed.open) == open && draws.size() >= closed) break;
    if (!is_open(site)) {
      if (weights[site] > 0) draws.add_by_weight(site, weights[site], random);
    } else if (std::ssize(freed.open) < open) {
      freed.open.push_back(site);
    }
  }
  freed.closed = draws.first(closed);
  return freed;
}

void force_a_change(std::span<const Status> plan, std::span<const double> weights,
                    std::span<Status> statuses, Random& random,
                    const std::function<void(int)>& try_to_open) {
  const Status from = random.below(2) == 0 ? Status::kClosed : Status::kOpen;
  Ranking draws;
  for (int site = 0; site < std::ssize(plan); ++site) {
    if (statuses[site] == Status::kFree && plan[site] == from)
      draws.add_by_weight(site, from == Status::kClosed ? weights[site] : 1, random);
  }
  for (const int site : draws.first(1)) {
    if (from == Status::kOpen) {
      statuses[site] = Status::kClosed;
    } else {
      try_to_open(site);
    }
  }
}

}  // namespace atta
