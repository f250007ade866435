#include "colonies/transport/device/device_chains.hpp"
#include "colonies/transport/model/generator.hpp"
#include "colonies/transport/problem.hpp"

namespace atta::transport {

bool check_chains() {
  const TransportProblem problem(generate(2, 0, 4, false, 1));
  const auto search = [&](const Parameters& parameters) {
    const auto colony = problem.make_colony(parameters, {});
    colony->step({});
    return colony->save();
  };
  return search({.ants = 1, .scouts = 2, .backend = Backend::kCuda}) == search({.ants = 3});
}

}  // namespace atta::transport
