#include "colonies/transport/search/neighbourhood.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/siting/neighbourhood.hpp"
#include "colonies/siting/tuning.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

/// A tier's free sites, those with the cheapest lanes to any of the places first, give or take a
/// little.
std::vector<int> sites_around(const Network& network, int tier, std::span<const int> places,
                              Random& random) {
  const LaneIndex& index = network.index();
  std::vector<double> costs(network.senders(), 1e300);
  for (const int place : places) {
    for (const int entry : index.into(place)) {
      double& cost = costs[index.senders[entry]];
      cost = std::min(cost, index.slopes[entry] + 1e-100);
    }
  }
  const auto distance = [&](int site) {
    const bool is_free = network.tier_of(site) == tier && network.statuses()[site] == Status::kFree;
    return is_free ? std::optional(costs[site]) : std::nullopt;
  };
  return nearest_sites(network.senders(), distance, random);
}

/// Returns the open sites that it frees.
std::vector<int> free_first(std::span<const int> sites, int open, std::span<const double> weights,
                            std::vector<Status>& statuses, Random& random) {
  const auto is_open = [&](int site) { return statuses[site] != Status::kClosed; };
  FreedSites freed =
      free_nearest(sites, is_open, open, open + NeighbourhoodTuning::kExtraClosed, weights, random);
  for (const int site : freed.closed) statuses[site] = Status::kFree;
  for (const int site : freed.open) statuses[site] = Status::kFree;
  return std::move(freed.open);
}

}  // namespace

std::vector<Status> free_neighbourhood(const Network& network, std::vector<Status> statuses,
                                       std::span<const double> weights, double most_open,
                                       Random& random) {
  using Tuning = SiteSearchTuning;
  const auto draw_size = [&] { return draw_site_count(Tuning::kFewestOpen, most_open, random); };
  const auto plants = network.in_tier(0, network.statuses());
  if (network.tiers().size() > 1 && std::ranges::count(plants, Status::kFree) > 1 &&
      random.uniform() < Tuning::kShareOfPlantsAlone) {
    std::ranges::copy(plants, statuses.begin());
    return statuses;
  }
  const int retailers = network.instance().size() - network.senders();
  std::vector<int> centres{network.senders() + random.below(retailers)};
  if (random.uniform() < NeighbourhoodTuning::kShareWithTwoCentres)
    centres.push_back(network.senders() + random.below(retailers));
  const int last = static_cast<int>(network.tiers().size()) - 1;
  const std::vector<int> around = sites_around(network, last, centres, random);
  const std::vector<int> freed = free_first(around, draw_size(), weights, statuses, random);
  if (last == 1 && (freed.empty() || random.uniform() < Tuning::kShareWithPlants))
    free_first(sites_around(network, 0, freed, random), draw_size(), weights, statuses, random);
  return statuses;
}

}  // namespace atta::transport
