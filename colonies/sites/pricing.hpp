#pragma once

#include <vector>

#include "colonies/core/knapsack.hpp"
#include "colonies/sites/network.hpp"

namespace atta::sites {

/// What one site would do if each customer paid it a fee.
struct Bid {
  double cost = 0;  ///< less the fees
  Load prices;      ///< what a unit more of load would cost it
  std::vector<int> customers;
};

/// Where a facet's knapsack broke off last time, and how far around that to look first.
struct PriceWindow {
  double centre = 0;
  double reach = kInfinity;
  double last_cost = 0;  ///< of the facet's bid, less that of the site's best
};

/// Solves the sites' knapsacks of the Lagrangian relaxation. One object serves one thread.
class Pricing {
 public:
  void bind(const Network& network);

  /// Customers outside a window are taken or left without a search, which is quick but may miss the
  /// best packing. So may passing over the facets that were far behind last time. Only
  /// default windows give a proved bound.
  void bid(int site, const double* fees, std::span<PriceWindow> windows, int steps, bool all_facets,
           Bid& best);

 private:
  void bid_on_facet(int site, const Facet& facet, const double* fees, PriceWindow& window,
                    int steps, double to_beat);

  void fill_to_least_demand(int site, const Facet& facet, const double* fees);

  const Network* network_ = nullptr;
  std::vector<double> demands_;
  std::vector<double> variances_;
  std::vector<std::int32_t> found_;
  std::vector<Knapsack::Item> items_;
  std::vector<std::pair<double, int>> losses_;
  Knapsack knapsack_;
  Bid bid_;
};

}  // namespace atta::sites
