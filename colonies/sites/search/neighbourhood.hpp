#pragma once

#include <span>
#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// A part of a plan that can be planned anew without touching the rest: some open sites with all
/// their customers, and some closed ones.
struct Neighbourhood {
  std::vector<int> sites;  ///< the open ones first, then the closed, then `nowhere`
  int open = 0;
  int closed = 0;
  std::vector<int> customers;
  Assignment present;  ///< their places in `sites`

  /// Those of the neighbourhood's network, mostly with one site forced to change. Otherwise most
  /// ants would only find their way back.
  std::vector<Status> first_statuses(const Network& part, Random& random) const;
};

/// Around a random customer, with up to 15 open sites. Closed ones are drawn from those nearby in
/// proportion to their weights.
Neighbourhood draw_neighbourhood(const Network& network, std::span<const std::int32_t> plan,
                                 std::span<const double> weights, Random& random);

/// Open sites alone, around a random customer: as many as keep within both limits.
Neighbourhood draw_open_neighbourhood(const Network& network, std::span<const std::int32_t> plan,
                                      int most_sites, int most_customers, Random& random);

}  // namespace atta::sites
