#include "colonies/purchasing/device/device_swarm.hpp"
#include "colonies/purchasing/model/generator.hpp"
#include "colonies/purchasing/problem.hpp"

namespace atta::purchasing {

bool check_ants() {
  const PurchasingProblem problem(generate(20, 2, 300, 1));
  const auto search = [&](const Parameters& parameters) {
    const auto colony = problem.make_colony(parameters, {});
    for (int iteration = 0; iteration < 2; ++iteration) colony->step({});
    return std::pair(colony->elite().solutions(), colony->trail_shares());
  };
  return search({.ants = 1, .scouts = 3, .backend = Backend::kCuda}) == search({.ants = 4});
}

}  // namespace atta::purchasing
