#pragma once

#include <vector>

#include "colonies/maths/knapsack.hpp"
#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// A site with the customers that it would choose at given multipliers.
struct Column {
  double cost = 0;  ///< less the multipliers
  Load prices;      ///< what a unit more of load would cost it
  std::vector<int> customers;
};

/// Where a facet's knapsack broke off last time, and how far around that to look first.
struct PriceWindow {
  double centre = 0;
  double reach = kInfinity;
  double fill_loss =
      kInfinity;          ///< a little above the most that a unit lost to make up a least load
  double last_cost = 0;   ///< of the facet's column, less that of the site's best
  double side_share = 0;  ///< see Pricing::price_with_side_limit
};

/// The pricing problem of the Lagrangian relaxation: for each facet of a site, the 0-1 knapsack
/// over the customers with λ_j above their cost. One object serves one thread.
class Pricing {
 public:
  void bind(const Network& network);

  /// Customers outside a window are taken or left without a search, which is quick but may miss the
  /// best packing. So may passing over the facets that were far behind last time. Only
  /// default windows give a proved bound.
  void price(int site, const double* multipliers, std::span<PriceWindow> windows, int steps,
             bool all_facets, Column& best);

 private:
  /// No column of the facet costs less.
  double quick_bound(int site, const Facet& facet, const double* multipliers,
                     const PriceWindow& window);
  void price_with_side_limit(int site, const Facet& facet, const double* multipliers,
                             PriceWindow& window, int steps, double to_beat);
  void price_facet(int site, const Facet& facet, const double* multipliers, PriceWindow& window,
                   int steps, double to_beat);

  double fill_of(const Facet& facet, int customer) const {
    return network_->customers[customer].dot(facet.fill_weights);
  }
  void fill_up(int site, const Facet& facet, const double* multipliers, PriceWindow& window);
  bool find_least_losses(int site, const Facet& facet, const double* multipliers, double missing,
                         double dearest);

  const Network* network_ = nullptr;
  std::vector<double> demands_;
  std::vector<double> variances_;
  double heavy_demand_ = 0;
  std::vector<std::int32_t> found_;
  std::vector<Knapsack::Item> items_;
  std::vector<std::pair<double, int>> losses_;
  Knapsack knapsack_;
  Column column_;
  Column dearest_;
};

}  // namespace atta::sites
