#include "colonies/sites/search/neighbourhood.hpp"

#include <utility>

#include "colonies/sites/tuning.hpp"
#include "colonies/siting/neighbourhood.hpp"
#include "colonies/siting/ranking.hpp"
#include "colonies/siting/tuning.hpp"

namespace atta::sites {
namespace {

/// Those with the cheapest lanes to a random customer first, give or take a little.
std::vector<int> sites_around(const Network& network, Random& random) {
  const int customer = random.below(network.customer_count());
  const bool counted = network.tier.min_open > 0 || network.tier.max_open < network.site_count();
  const int second = counted && random.uniform() < NeighbourhoodTuning::kShareWithTwoCentres
                         ? random.below(network.customer_count())
                         : customer;
  const auto distance = [&](int site) -> std::optional<double> {
    if (site == network.nowhere || network.sites[site].status == Status::kClosed) return {};
    return std::min({network.lane(site, customer), network.lane(site, second), 1e300}) + 1e-9;
  };
  return nearest_sites(network.site_count(), distance, random);
}

/// Unserved customers may be many, so a neighbourhood takes those with the cheapest lanes into it.
void add_unserved(const Network& network, std::span<const std::int32_t> plan,
                  Neighbourhood& neighbourhood, Random& random) {
  Ranking unserved;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    if (plan[customer] != network.nowhere) continue;
    double least = kInfinity;
    for (const int site : neighbourhood.sites)
      least = std::min(least, network.lane(site, customer));
    const double saving = network.lane(network.nowhere, customer) - least;
    const double per_unit = saving / (network.customers[customer].demand + 1e-9);
    if (saving > 0) unserved.add(customer, -per_unit * (1 + random.uniform()));
  }
  const int served = static_cast<int>(neighbourhood.customers.size());
  for (const int customer : unserved.first(served + LnsTuning::kExtraUnserved))
    neighbourhood.customers.push_back(customer);
  neighbourhood.sites.push_back(network.nowhere);
}

std::vector<int> customers_of(const std::vector<bool>& sites, std::span<const std::int32_t> plan) {
  std::vector<int> customers;
  for (int customer = 0; customer < std::ssize(plan); ++customer) {
    if (sites[plan[customer]]) customers.push_back(customer);
  }
  return customers;
}

void note_present_sites(std::span<const std::int32_t> plan, Neighbourhood& neighbourhood) {
  for (const int customer : neighbourhood.customers) {
    neighbourhood.present.push_back(static_cast<int>(
        std::ranges::find(neighbourhood.sites, plan[customer]) - neighbourhood.sites.begin()));
  }
}

}  // namespace

Neighbourhood draw_neighbourhood(const Network& network, std::span<const std::int32_t> plan,
                                 std::span<const double> weights, Random& random) {
  const int open = draw_site_count(LnsTuning::kFewestOpen, LnsTuning::kMostOpen, random);
  const int closed = random.uniform() < LnsTuning::kShareWithoutClosed
                         ? 0
                         : open + NeighbourhoodTuning::kExtraClosed;
  const std::vector<int> served = network.head_counts(plan);
  const std::vector<int> nearest = sites_around(network, random);
  const FreedSites freed = free_nearest(
      nearest, [&](int site) { return served[site] > 0; }, open, closed, weights, random);
  Neighbourhood neighbourhood{freed.open, static_cast<int>(freed.open.size()),
                              static_cast<int>(freed.closed.size())};
  std::vector<bool> inside(network.sites.size());
  for (const int site : freed.open) inside[site] = true;
  // A closed site can open only if the open one of its group is free to close.
  for (const int site : freed.closed) {
    const int group = network.tier.sites[site].group;
    for (int rival = 0; group >= 0 && rival < network.site_count(); ++rival) {
      if (network.tier.sites[rival].group != group || served[rival] == 0 || inside[rival]) continue;
      neighbourhood.sites.push_back(rival);
      inside[rival] = true;
      ++neighbourhood.open;
    }
  }
  for (const int site : freed.closed) neighbourhood.sites.push_back(site);
  neighbourhood.customers = customers_of(inside, plan);
  if (network.nowhere >= 0) add_unserved(network, plan, neighbourhood, random);
  note_present_sites(plan, neighbourhood);
  return neighbourhood;
}

Neighbourhood draw_open_neighbourhood(const Network& network, std::span<const std::int32_t> plan,
                                      int most_sites, int most_customers, Random& random) {
  const std::vector<int> served = network.head_counts(plan);
  Neighbourhood neighbourhood;
  std::vector<bool> inside(network.sites.size());
  for (const int site : sites_around(network, random)) {
    if (served[site] == 0) continue;
    most_customers -= served[site];
    if (most_customers < 0 || neighbourhood.open == most_sites) break;
    neighbourhood.sites.push_back(site);
    inside[site] = true;
    ++neighbourhood.open;
  }
  neighbourhood.customers = customers_of(inside, plan);
  note_present_sites(plan, neighbourhood);
  return neighbourhood;
}

std::vector<Status> Neighbourhood::first_statuses(const Network& part, Random& random) const {
  std::vector<Status> statuses = part.statuses();
  if (closed == 0 || random.uniform() > NeighbourhoodTuning::kShareForced) return statuses;
  const bool opening = open == 0 || random.below(2) == 0;
  const int site = opening ? open + random.below(std::min(closed, 2)) : random.below(open);
  if (statuses[site] != Status::kFree) return statuses;
  if (opening) {
    part.tier.try_to_open(statuses, site);
  } else {
    statuses[site] = Status::kClosed;
  }
  return statuses;
}

}  // namespace atta::sites
