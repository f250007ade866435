#pragma once

#include <span>
#include <vector>

#include "colonies/sites/model/site.hpp"

namespace atta::sites {

/// A site as a plain knapsack with linear costs.
struct Facet {
  double fixed_cost = 0;
  Load rates;    ///< the cost of a unit of demand, and of variance
  Load weights;  ///< the room that they take
  double capacity = 0;
  double least_fill = 0;    ///< smaller loads belong to other facets
  Load fill_weights{1, 0};  ///< by which that is measured
  /// A second limit, whose weights are scaled to the same capacity; zero if there is none.
  Load side_weights;
};

/// A site made linear for the bound: each load that it can take fits some facet that costs no more.
struct Envelope {
  std::vector<Facet> facets;
  double most_demand = 0;
  double most_bulk = 0;  ///< see Envelopes
};

struct Envelopes {
  std::vector<Envelope> of_sites;
  /// The size of each customer by one measure for all sites, so that the open ones must hold the
  /// sum.
  std::vector<double> bulks;
};

/// Sites without stock are their own single facets.
Envelopes plain_envelopes(std::span<const RuledSite> sites, std::span<const Load> customers);

Envelopes stocked_envelopes(std::span<const RuledSite> sites, std::span<const Load> customers);

/// Gives a site with stock several times as many facets, which lie much closer to its cost.
void refine_envelopes(std::span<Envelope> envelopes, std::span<const RuledSite> sites,
                      std::span<const Load> customers, int threads = 1);

/// Makes each site with stock a bin: it costs 1 whatever its load, and has many facets that
/// together follow its capacity closely.
void make_bins(std::span<Envelope> envelopes, std::span<const RuledSite> sites,
               std::span<const Load> customers);

}  // namespace atta::sites
