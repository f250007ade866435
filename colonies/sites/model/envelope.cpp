#include "colonies/sites/model/envelope.hpp"

#include <array>
#include <numeric>
#include <utility>

#include "colonies/sites/model/real_plane.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

/// For the loads of a cone with demand from `least` to `most`. A plane that is below a concave
/// function at the corners of a polygon is below it everywhere inside.
Facet make_facet(const Site& site, Cone cone, double least, double most, double firmness = 1) {
  Facet facet{.weights = {1, 0}, .capacity = most, .least_fill = least};
  Load near = on_ray(most, cone.low);
  Load far = on_ray(most, cone.high);
  // A plane below the real cost would be poor over all that is under a wide cone's chord.
  const bool is_real = site.stocking.model == StockModel::kReal;
  if (demand_that_fills(site, is_real && cone.high > 4 * cone.low ? cone.low : cone.middle()) <
      most) {
    // The loads that fill the site lie on a convex curve, so all that fit are below its chord.
    near = on_ray(demand_that_fills(site, cone.low), cone.low);
    far = on_ray(demand_that_fills(site, cone.high), cone.high);
    const double spread = far.variance - near.variance;
    const bool sloped = spread > 1e-6 * far.variance;
    if (!sloped) far = on_ray(near.demand, cone.high);
    facet.weights.variance = sloped ? std::max(0.0, near.demand - far.demand) / spread : 0;
    facet.capacity = with_tolerance(std::max(near.dot(facet.weights), far.dot(facet.weights)));
  }
  add_side_limit(site, cone, facet);
  if (is_real) {
    fit_real_plane(site, {cone, {on_ray(least, cone.low), on_ray(least, cone.high)}, {near, far}},
                   facet);
    return facet;
  }
  const double top = std::min(most, demand_that_fills(site, cone.middle()));
  const ConcaveCost cost(site, cone, on_ray(top, cone.middle()), firmness);
  facet.rates = cost.secant(on_ray(least, cone.low), {near.demand, far.variance});
  facet.fixed_cost = kInfinity;
  for (const Load& corner : {near, far, on_ray(least, cone.low), on_ray(least, cone.high)}) {
    facet.fixed_cost = std::min(facet.fixed_cost, cost(corner) - corner.dot(facet.rates));
  }
  const bool too_steep =
      facet.fixed_cost < 0 ||
      cost(on_ray(least, cone.low)) < EnvelopeTuning::kLeastIntercept * site.fixed_cost;
  return too_steep && firmness > 0.01
             ? make_facet(site, cone, least, most, EnvelopeTuning::kSoftening * firmness)
             : facet;
}

/// A customer's bulk is μ + κ·σ·√μ. Summed over a site, σ·√μ is at most √(D·V) (Cauchy and
/// Schwarz), so the capacity limits the bulk by a concave function of D, and one that is nearly
/// flat.
double most_bulk(const Site& site, double most_demand, double largest_ratio, double kappa) {
  const Stocking& stocking = site.stocking;
  const auto bulk = [&](double demand) {
    const double room =
        std::max(0.0, with_tolerance(site.capacity) - stocking.review_period * demand);
    const double deviation = stocking.peak_factor > 0 ? room / stocking.peak_factor : kInfinity;
    return demand +
           kappa * std::sqrt(demand) * std::min(deviation, std::sqrt(largest_ratio * demand));
  };
  double low = 0;
  double high = most_demand;
  for (int round = 0; round < 60; ++round) {
    const double third = (high - low) / 3;
    if (bulk(low + third) < bulk(high - third)) {
      low += third;
    } else {
      high -= third;
    }
  }
  return bulk(high) * (1 + 1e-9);
}

/// The κ that makes that function flat at the mean ratio, for the site of least fixed cost a unit.
double choose_kappa(std::span<const RuledSite> sites, const std::vector<Envelope>& envelopes,
                    const Load& total) {
  double least = kInfinity;
  double kappa = 0;
  for (std::size_t index = 0; index < sites.size(); ++index) {
    const Site& site = sites[index];
    const double most = envelopes[index].most_demand;
    if (most == 0 || site.fixed_cost / most >= least) continue;
    least = site.fixed_cost / most;
    const double demand = demand_that_fills(site, total.variance / total.demand);
    const double fall = 3 * site.stocking.review_period * demand - site.capacity;
    kappa =
        demand <= most && fall > 0 ? 2 * site.stocking.peak_factor * std::sqrt(demand) / fall : 0;
  }
  return kappa;
}

/// Where orders limit the demand, no κ makes it flat. This is the one with which the sites that
/// hold all bulk cost most, if they may open in part.
double dearest_kappa(std::span<const RuledSite> sites, const std::vector<Envelope>& envelopes,
                     std::span<const Load> customers, double largest_ratio) {
  const Load total = std::accumulate(customers.begin(), customers.end(), Load{});
  double spread = 0;
  for (const Load& load : customers) spread += std::sqrt(load.demand * load.variance);
  std::pair best(0.0, 0.0);
  for (const double share : {0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1.0, 1.5}) {
    const double kappa = spread > 0 ? share * total.demand / spread : 0;
    std::vector<std::pair<double, double>> offers;
    for (std::size_t site = 0; site < sites.size(); ++site) {
      const double bulk = most_bulk(sites[site], envelopes[site].most_demand, largest_ratio, kappa);
      if (bulk > 0 && sites[site].status != Status::kClosed)
        offers.emplace_back(sites[site].fixed_cost / bulk, bulk);
    }
    std::ranges::sort(offers);
    double cost = 0;
    double left = total.demand + kappa * spread;
    for (const auto& [price, bulk] : offers) {
      cost += price * std::min(bulk, left);
      left -= std::min(bulk, left);
    }
    if (cost > best.first * (1 + 1e-6)) best = {cost, kappa};
  }
  return best.second;
}

/// Splits the demands into bands, and the ratios of the top band into cones.
Envelope stocked_envelope(const Site& site, const Mixtures& mixtures, double total, double mean) {
  Envelope envelope;
  if (total == 0) return envelope;
  double most = demand_limit(site, total);
  // A larger demand has a higher least ratio, so what fits can be found by bisection.
  for (double possible = 0, rounds = 0; rounds < 30 && most > 0; ++rounds) {
    const double tried = (possible + most) / 2;
    const double low = mixtures.cone(tried).low;
    const bool fits = tried <= demand_that_fills(site, low) && low <= ratio_limit(site, tried);
    (fits ? possible : most) = tried;
  }
  envelope.most_demand = most;
  for (int band = 1; most > 0; ++band) {
    const double least = band == 1 ? EnvelopeTuning::kTopBand * most
                         : band == EnvelopeTuning::kMostBands || most < 6 * mean ? 0
                                                                                 : most / 3;
    Cone cone = mixtures.cone(least);
    cone.high = std::max(cone.low, std::min(cone.high, ratio_limit(site)));
    const int parts = band == 1 && cone.high > EnvelopeTuning::kWideCone * cone.low ? 3 : 1;
    const auto edge = [&](int part) {
      if (part == 0 || part == parts) return part == 0 ? cone.low : cone.high;
      return std::pow(std::lerp(std::sqrt(cone.low), std::sqrt(cone.high), 1.0 * part / parts), 2);
    };
    for (int part = 0; part < parts; ++part)
      envelope.facets.push_back(make_facet(site, {edge(part), edge(part + 1)}, least, most));
    most = least;
  }
  return envelope;
}

}  // namespace

Envelopes plain_envelopes(std::span<const RuledSite> sites, std::span<const Load> customers) {
  const Load total = std::accumulate(customers.begin(), customers.end(), Load{});
  Envelopes result;
  for (const Load& load : customers) result.bulks.push_back(load.demand);
  for (const RuledSite& site : sites) {
    const double capacity = with_tolerance(std::min(site.capacity, total.demand));
    result.of_sites.push_back(
        {{{site.fixed_cost, {}, {1, 0}, capacity, site.min_load}}, capacity, capacity});
  }
  return result;
}

Envelopes stocked_envelopes(std::span<const RuledSite> sites, std::span<const Load> customers) {
  const Load total = std::accumulate(customers.begin(), customers.end(), Load{});
  const bool some_without_demand = std::any_of(customers.begin(), customers.end(),
                                               [](const Load& load) { return load.demand == 0; });
  const Mixtures mixtures(customers);
  Envelopes result;

  for (const RuledSite& site : sites) {
    auto& facets =
        result.of_sites
            .emplace_back(stocked_envelope(site, mixtures, total.demand,
                                           total.demand / static_cast<double>(customers.size())))
            .facets;

    if (some_without_demand || facets.empty())
      facets.insert(facets.begin(), {site.fixed_cost, {}, {1, 0}, 0});
    for (Facet& facet : facets) facet.least_fill = std::max(facet.least_fill, site.min_load);
  }
  double largest_ratio = 0;
  for (const Load& load : customers) {
    if (load.demand > 0) largest_ratio = std::max(largest_ratio, load.variance / load.demand);
  }
  const double kappa = sites[0].stocking.model == StockModel::kReal
                           ? dearest_kappa(sites, result.of_sites, customers, largest_ratio)
                           : choose_kappa(sites, result.of_sites, total);
  for (const Load& load : customers)
    result.bulks.push_back(load.demand + kappa * std::sqrt(load.demand * load.variance));
  for (std::size_t site = 0; site < sites.size(); ++site) {
    Envelope& envelope = result.of_sites[site];
    envelope.most_bulk = most_bulk(sites[site], envelope.most_demand, largest_ratio, kappa);
  }
  return result;
}

}  // namespace atta::sites
