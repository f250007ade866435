#pragma once

#include "colonies/lp/linear_model.hpp"
#include "colonies/sites/model/instance.hpp"

namespace atta::sites {

/// Of location with single sourcing. The network is the instance's.
lp::LinearModel formulate(const Instance& instance, const Network& network);

}  // namespace atta::sites
