// Near its capacity a site orders in small batches, so its cost is convex in how full it is. A
// plane that touches the cost of a full site lies far below that of an emptier one. So here each
// facet is for a narrow band of fullness, and its knapsack must stay within that band.
#include <numeric>
#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/sites/model/envelope.hpp"
#include "colonies/sites/model/real_plane.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

/// All loads of a cone that fit lie below the line from `near` to `far`, whose weights are equal.
struct Chord {
  Load near;
  Load far;
  Load weights{1, 0};

  /// The ends of the line at this share of the way to it.
  std::array<Load, 2> at(double share) const { return {share * near, share * far}; }
  /// For the loads up to this share of the way to it.
  double capacity(double share) const {
    return with_tolerance(share * std::max(near.dot(weights), far.dot(weights)));
  }
};

Chord chord_of(const Site& site, Cone cone, double most_demand) {
  const Load near = on_ray(demand_that_fills(site, cone.low), cone.low);
  const Load far = on_ray(demand_that_fills(site, cone.high), cone.high);
  const double spread = far.variance - near.variance;
  if (far.demand < std::min(most_demand, near.demand) && spread > 1e-6 * far.variance)
    return {near, far, {1, (near.demand - far.demand) / spread}};
  const double demand = std::min(most_demand, near.demand);
  return {on_ray(demand, cone.low), on_ray(demand, cone.high)};
}

/// For the loads from the share `from` of the way to the chord, to the share `to`. See ConcaveCost
/// for the firmness.
Facet band_facet(const Site& site, Cone cone, const Chord& chord, double from, double to,
                 double firmness = 1) {
  const auto& [near, far, weights] = chord;
  Facet facet{.fixed_cost = kInfinity,
              .weights = weights,
              .capacity = chord.capacity(to),
              .least_fill = from * std::min(near.dot(weights), far.dot(weights)),
              .fill_weights = weights};
  add_side_limit(site, cone, facet);
  if (site.stocking.model == StockModel::kReal) {
    fit_real_plane(site, {cone, chord.at(from), chord.at(to)}, facet);
    return facet;
  }
  const double full =
      std::min((near.demand + far.demand) / 2, demand_that_fills(site, cone.middle()));
  const Load tight_at = on_ray(full * (to == 1 ? 1 : (from + to) / 2), cone.middle());
  const ConcaveCost cost(site, cone, tight_at, firmness);
  facet.rates =
      cost.secant({from * far.demand, from * near.variance}, {to * near.demand, to * far.variance});
  if (from > 0) {
    const double middle = (from + to) / 2 * (near.demand + far.demand) / 2;
    facet.rates = facet.rates + cost.slopes_of_surplus(middle, cone.middle());
  }
  for (const double share : {from, to}) {
    for (const auto& [end, ratio] : {std::pair(near, cone.low), std::pair(far, cone.high)}) {
      const Load corner{share * end.demand, share * end.variance};
      facet.fixed_cost =
          std::min(facet.fixed_cost, cost(corner) + cost.surplus(ratio) - corner.dot(facet.rates));
    }
  }
  // The knapsack can also fill the band with loads outside the cone, such as one without variance.
  const auto shortfall = [&](const Load& load) {
    const Policy policy = site.policy(load);
    return site.fixed_cost + policy.cycle_cost + policy.safety_cost - facet.fixed_cost -
           load.dot(facet.rates);
  };
  const bool too_steep =
      from > 0 && shortfall({facet.least_fill, 0}) >
                      shortfall(tight_at) + FineEnvelopeTuning::kLeak * site.fixed_cost;
  return too_steep && firmness > 0.01
             ? band_facet(site, cone, chord, from, to, EnvelopeTuning::kSoftening * firmness)
             : facet;
}

/// They cover all that the site can take, and the ratios of a usual load are split into `parts`.
/// Even steps in the fourth root of the ratio give each about the same error in √V.
std::vector<Cone> narrow_cones(const Site& site, const Mixtures& mixtures, double usual_load,
                               int parts) {
  Cone all = mixtures.cone(0);
  all.high = std::max(all.low, std::min(all.high, ratio_limit(site)));
  const Cone usual = mixtures.cone(usual_load);
  std::vector<double> edges{all.low, all.high};
  for (int part = 0; part <= parts; ++part) {
    const double root = std::lerp(std::sqrt(std::sqrt(usual.low)), std::sqrt(std::sqrt(usual.high)),
                                  1.0 * part / parts);
    edges.push_back(std::clamp(root * root * root * root, all.low, all.high));
  }
  std::ranges::sort(edges);
  std::vector<Cone> cones;
  for (std::size_t edge = 1; edge < edges.size(); ++edge) {
    if (edges[edge] > edges[edge - 1]) cones.push_back({edges[edge - 1], edges[edge]});
  }
  return cones.empty() ? std::vector{all} : cones;
}

/// Shares of a full load, from 1 to 0. They are close at the top, where the cost curves most, and
/// then shrink by a factor, as long as they hold some of the `customers` that fill the site.
std::vector<double> band_edges(double customers) {
  std::vector<double> edges{1, 0.98, 0.91, 0.78, 0.59, 0.33};
  while (edges.back() * customers > FineEnvelopeTuning::kFewCustomers &&
         edges.size() < FineEnvelopeTuning::kMostBands)
    edges.push_back(edges.back() * 0.5);
  edges.push_back(0);
  return edges;
}

std::vector<Facet> fine_facets(const RuledSite& site, const Mixtures& mixtures, double total,
                               double mean, double most_demand) {
  std::vector<Facet> facets;
  for (const Cone cone : narrow_cones(site, mixtures, FineEnvelopeTuning::kUsualLoad * most_demand,
                                      FineEnvelopeTuning::kCones)) {
    const Chord chord = chord_of(site, cone, demand_limit(site, total));
    const std::vector<double> edges =
        band_edges((site.stocking.model == StockModel::kReal ? 3 : 1) * chord.far.demand / mean);
    for (std::size_t band = 1; band < edges.size(); ++band) {
      const Cone possible = mixtures.cone(edges[band] * chord.far.demand);
      if (possible.low > with_tolerance(cone.high) || with_tolerance(possible.high) < cone.low)
        continue;
      Facet facet = band_facet(site, cone, chord, edges[band], edges[band - 1]);
      if (with_tolerance(facet.capacity) < site.min_load) break;
      if (facet.least_fill < site.min_load) {
        facet.least_fill = site.min_load;
        facet.fill_weights = {1, 0};
      }
      facets.push_back(facet);
    }
  }
  return facets;
}

}  // namespace

void refine_envelopes(std::span<Envelope> envelopes, std::span<const RuledSite> sites,
                      std::span<const Load> customers, int threads) {
  const double total = std::accumulate(customers.begin(), customers.end(), Load{}).demand;
  const Mixtures mixtures(customers);
  parallel_for(threads, static_cast<int>(sites.size()), [&](int index, int /*thread*/) {
    const RuledSite& site = sites[index];
    Envelope& envelope = envelopes[index];
    if (site.capacity == kInfinity || envelope.most_demand == 0) return;
    const std::vector<Facet> finer = fine_facets(
        site, mixtures, total, total / static_cast<double>(customers.size()), envelope.most_demand);
    if (finer.empty()) return;
    // That for customers without demand stays.
    std::erase_if(envelope.facets, [](const Facet& facet) { return facet.capacity > 0; });
    envelope.facets.insert(envelope.facets.end(), finer.begin(), finer.end());
  });
}

void make_bins(std::span<Envelope> envelopes, std::span<const RuledSite> sites,
               std::span<const Load> customers) {
  using Tuning = FineEnvelopeTuning;
  const double total = std::accumulate(customers.begin(), customers.end(), Load{}).demand;
  const Mixtures mixtures(customers);
  for (std::size_t index = 0; index < sites.size(); ++index) {
    const RuledSite& site = sites[index];
    std::vector<Facet>& facets = envelopes[index].facets;
    for (Facet& facet : facets) facet = {1, {}, facet.weights, facet.capacity};
    const double most = envelopes[index].most_demand;
    if (site.capacity == kInfinity || most == 0) continue;
    std::erase_if(facets, [](const Facet& facet) { return facet.capacity > 0; });
    for (const Cone cone :
         narrow_cones(site, mixtures, Tuning::kUsualBinLoad * most, Tuning::kBinCones)) {
      const Chord chord = chord_of(site, cone, demand_limit(site, total));
      add_side_limit(site, cone,
                     facets.emplace_back(Facet{1, {}, chord.weights, chord.capacity(1)}));
    }
  }
}

}  // namespace atta::sites
