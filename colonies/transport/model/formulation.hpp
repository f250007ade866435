#pragma once

#include "colonies/lp/linear_model.hpp"
#include "colonies/transport/model/network.hpp"

namespace atta::transport {

lp::LinearModel formulate(const Network& network);

}  // namespace atta::transport
