#pragma once

#include <memory>

#include "colonies/core/deadline.hpp"
#include "colonies/network/model/network.hpp"
#include "colonies/network/model/plan.hpp"

namespace atta::network {

/// A plan with the draft's sites, or if those cannot serve, with more. Infeasible if it finds none.
Solution repair_plan(const std::shared_ptr<const Network>& network, const Plan& draft,
                     const Deadline& deadline);

}  // namespace atta::network
