#pragma once

#include <algorithm>

#include "colonies/core/names.hpp"
#include "colonies/core/random.hpp"
#include "colonies/sites/problem.hpp"

namespace atta::test {

/// Small and awkward: zeros, fractions, missing lanes, forced sites and tight capacities all occur.
inline sites::Instance awkward_sites(int m, int n, bool stocked, std::uint64_t seed) {
  Random random({seed});
  const double unit = seed % 3 == 0 ? 0.1 : 1;
  const auto amount = [&](int most) {
    return random.below(8) == 0 ? 0 : unit * (1 + random.below(most));
  };
  sites::Instance instance{.site_names = numbered_names(m, "S"),
                           .customer_names = numbered_names(n, "C")};
  for (int customer = 0; customer < n; ++customer) {
    const double deviation = stocked ? amount(8) : 0;
    instance.customers.push_back({amount(20), deviation * deviation});
  }
  const int room = (stocked ? 150 : 50) * n / m;
  for (int site = 0; site < m; ++site) {
    const int status = random.below(12);
    instance.sites.push_back(
        {amount(200),
         amount(room),
         status < 3 ? static_cast<sites::Status>(status) : sites::Status::kFree,
         {amount(300), amount(5), unit * (5 + random.below(room)), 1.0 + random.below(3),
          1.0 * random.below(4)}});
    for (int customer = 0; customer < n; ++customer)
      instance.matrix.push_back(random.below(10) == 0 ? kInfinity : amount(60));
  }
  if (stocked) instance.service = {1.648, 1.2};
  if (!stocked && seed % 4 == 1) instance.tariff = {.unit_price = 3, .penalty_factor = 1.5};
  return instance;
}

/// The costs of all feasible plans, in rising order.
inline std::vector<double> enumerate_plans(const sites::Network& network) {
  sites::Assignment plan(network.customers.size(), 0);
  std::vector<double> costs;
  for (std::size_t carry = 0; carry < plan.size();) {
    if (const double cost = network.cost(plan); cost < kInfinity) costs.push_back(cost);
    for (carry = 0; carry < plan.size() && ++plan[carry] == network.site_count(); ++carry)
      plan[carry] = 0;
  }
  std::sort(costs.begin(), costs.end());
  return costs;
}

}  // namespace atta::test
