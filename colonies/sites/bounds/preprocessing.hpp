#pragma once

#include <memory>
#include <string>

#include "colonies/sites/bounds/lagrangian.hpp"

namespace atta::sites {

/// What is worked out before the search: the Lagrangian bound, and what it says of each site.
struct Preprocessing : RootBound {
  std::shared_ptr<const Network> network;
  std::string infeasibility;  ///< if it is not empty, the rest is
  /// These two rank the lanes that get trails. They come from the first ascent alone.
  std::vector<double> first_opening_bounds;
  std::vector<Load> prices;
  int fewest_sites = 0;  ///< no plan opens fewer

  /// The deadline can weaken the bound, but the preprocessing is always usable.
  static Preprocessing of(std::shared_ptr<const Network> network, int threads,
                          const Deadline& deadline);

  /// With stock, and if there is time, goes on with a copy of the network that has finer envelopes.
  /// It takes them from `refined`, if that is given and has the same sites and customers.
  void refine(int threads, const Deadline& deadline, const Network* refined = nullptr);

  /// Of the sites that the relaxation opens.
  double mean_count() const;
};

/// How many of the threads pay in a relaxation of this network.
int useful_threads(const Network& network, int threads);

}  // namespace atta::sites
