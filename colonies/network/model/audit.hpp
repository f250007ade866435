#pragma once

#include "colonies/core/problem.hpp"
#include "colonies/network/model/network.hpp"
#include "colonies/network/model/plan.hpp"

namespace atta::network {

/// Costs a plan by part, and names each rule that it breaks by more than rounding.
Evaluation audit(const Network& network, const Plan& plan);

/// Costed by `audit`, and with all the sites that are open in it.
Solution to_solution(const Network& network, Plan plan);

}  // namespace atta::network
