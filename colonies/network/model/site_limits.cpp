#include "colonies/network/model/site_limits.hpp"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <map>
#include <numeric>

namespace atta::network {
namespace {

/// The weight that must reach customers.
struct FirmDemand {
  std::vector<double> by_period;
  double total = 0;
  double peak = 0;  ///< at least so much must leave for them in some period
};

/// Whether goods reach customers in the period in which they leave.
bool is_prompt(const Network& network) {
  return std::ranges::all_of(indices(0, network.lanes().size()), [&](int lane) {
    return network.lanes()[lane].to < network.sites() || network.lanes().rule(lane).lead_time == 0;
  });
}

/// By product, and last for all.
std::vector<FirmDemand> firm_demands(const Network& network) {
  std::vector<std::vector<double>> weights(network.products() + 1,
                                           std::vector<double>(network.periods()));
  for (const Need& need : network.needs()) {
    const double weight =
        need.unmet_cost < kInfinity ? 0 : need.quantity * network.weight(need.product);
    weights[need.product][need.period] += weight;
    weights.back()[need.period] += weight;
  }
  const bool is_in_time = is_prompt(network);
  std::vector<FirmDemand> demands;
  for (const std::vector<double>& own : weights) {
    const double total = std::accumulate(own.begin(), own.end(), 0.0);
    demands.push_back({own, total, is_in_time ? std::ranges::max(own) : total / network.periods()});
  }
  return demands;
}

/// The most weight of the product that can start from the site, over all periods.
double most_supplied(const Network& network, int site, int product) {
  double units = network.handling(site, product).initial_stock;
  for (int period = 0; period < network.periods(); ++period) {
    if (const Supply* supply = network.supply(site, product, period)) {
      const double usage = network.usage(*supply, product);
      units +=
          std::min(supply->capacity,
                   usage > 0 ? network.instance().sites[site].make_capacity / usage : kInfinity);
    }
  }
  return units * network.weight(product);
}

/// The first so many periods have the highest mean demand, and this much in all.
std::pair<int, double> hardest_start(std::span<const double> weights) {
  std::pair<int, double> hardest{1, 0};
  double sum = 0;
  for (int periods = 1; periods <= std::ssize(weights); ++periods) {
    sum += weights[periods - 1];
    if (sum / periods >= hardest.second / hardest.first) hardest = {periods, sum};
  }
  return hardest;
}

/// The most weight of demanded products that can start from the site in so many first periods.
double most_started(const Network& network, std::span<const FirmDemand> demands, int site,
                    int periods) {
  double stock = 0;
  double made = 0;
  for (int product = 0; product < network.products(); ++product) {
    if (demands[product].total == 0) continue;
    stock += network.handling(site, product).initial_stock * network.weight(product);
    for (int period = 0; period < periods; ++period) {
      const Supply* supply = network.supply(site, product, period);
      const double usage =
          supply != nullptr ? network.usage(*supply, product) / network.weight(product) : 0;
      if (supply != nullptr)
        made = std::max(
            made, usage > 0 ? network.instance().sites[site].make_capacity / usage : kInfinity);
    }
  }
  return stock + periods * made;
}

/// The sites that send only to customers share the demand of each period, so only so many of them
/// can reach their least loads.
SiteLimit room_for_least_loads(const Network& network) {
  std::vector<double> weights(network.periods());
  for (const Need& need : network.needs())
    weights[need.period] += need.quantity * network.weight(need.product);
  const double room =
      is_prompt(network) ? std::ranges::min(weights)
                         : std::accumulate(weights.begin(), weights.end(), 0.0) / network.periods();
  SiteLimit limit{{}, -room * (1 + 1e-6)};
  for (const Tier::Site& site : network.tier().sites) limit.amounts.push_back(-site.min_load);
  for (int lane = 0; lane < network.lanes().size(); ++lane) {
    if (network.lanes()[lane].to < network.sites()) limit.amounts[network.lanes()[lane].from] = 0;
  }
  return limit;
}

/// By product: whether some must be made or bought, for a firm demand or as a component of every
/// recipe for such a product.
std::vector<bool> indispensable_products(const Network& network,
                                         std::span<const FirmDemand> demands) {
  std::vector<bool> is_needed(network.products());
  for (const int product : boost::adaptors::reverse(network.product_order())) {
    std::vector<int> uses(network.products());
    int makers = 0;
    is_needed[product] = is_needed[product] || demands[product].total > 0;
    for (int site = 0; site < network.sites(); ++site) {
      if (network.handling(site, product).initial_stock > 0) is_needed[product] = false;
      if (most_supplied(network, site, product) == 0) continue;
      ++makers;
      for (const Ingredient& own : network.recipe(site, product))
        uses[own.component] += own.quantity > 0 ? 1 : 0;
    }
    for (int component = 0; component < network.products() && is_needed[product] && makers > 0;
         ++component) {
      if (uses[component] == makers) is_needed[component] = true;
    }
  }
  return is_needed;
}

}  // namespace

double SiteLimit::slack(std::span<const Status> statuses) const {
  double sum = -least;
  for (std::size_t site = 0; site < amounts.size(); ++site)
    sum += statuses[site] == Status::kOpen ? amounts[site] : 0;
  return sum;
}

std::vector<SiteLimit> stated_limits(const Network& network, const Program& program) {
  std::map<int, int> places;
  std::vector<SiteLimit> limits;
  for (int site = 0; site < network.sites(); ++site) {
    for (const auto& [row, coefficient] : program.entries_of(program.open_column(site))) {
      if (!program.rows[row].is_of_sites_alone()) continue;
      const auto [place, is_new] = places.try_emplace(row, limits.size());
      if (is_new)
        limits.push_back({std::vector<double>(network.sites()), -program.rows[row].limit});
      limits[place->second].amounts[site] = -coefficient;
    }
  }
  return limits;
}

std::vector<SiteLimit> covers_of(const Network& network, const std::vector<bool>& delivers) {
  const std::vector<FirmDemand> demands = firm_demands(network);
  std::vector<Status> statuses;
  for (const Tier::Site& site : network.tier().sites) statuses.push_back(site.status);
  std::vector<SiteLimit> limits;
  const auto add = [&](double weight, const auto& most_at) {
    SiteLimit cover{{}, weight * (1 - 1e-6)};
    for (int site = 0; site < network.sites(); ++site)
      cover.amounts.push_back(std::min(most_at(site), weight));
    if (cover.slack(statuses) < 0) limits.push_back(std::move(cover));
  };
  const auto capacity = [&](int site) { return network.instance().sites[site].capacity; };
  std::vector<double> supplied(network.sites());
  const std::vector<bool> is_needed = indispensable_products(network, demands);
  for (int product = 0; product < network.products(); ++product) {
    if (demands[product].total == 0) {
      if (is_needed[product])
        add(1, [&](int site) { return most_supplied(network, site, product) > 0 ? 1.0 : 0.0; });
      continue;
    }
    add(demands[product].peak, [&](int site) {
      return delivers[site] ? std::min(capacity(site), network.handling(site, product).capacity *
                                                           network.weight(product))
                            : 0;
    });
    add(demands[product].total, [&](int site) {
      const double most = most_supplied(network, site, product);
      supplied[site] += most;
      return std::min(most, capacity(site) * network.periods());
    });
  }
  const auto [periods, weight] = hardest_start(demands.back().by_period);
  add(weight,
      [&, periods = periods](int site) { return most_started(network, demands, site, periods); });
  add(demands.back().peak, [&](int site) { return delivers[site] ? capacity(site) : 0; });
  add(demands.back().total,
      [&](int site) { return std::min(supplied[site], capacity(site) * network.periods()); });
  if (SiteLimit room = room_for_least_loads(network);
      room.slack(std::vector(statuses.size(), Status::kOpen)) < 0)
    limits.push_back(std::move(room));
  return limits;
}

}  // namespace atta::network
