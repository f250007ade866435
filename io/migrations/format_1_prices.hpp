#pragma once

#include <vector>

#include "colonies/transport/model/network.hpp"

namespace atta::io::migrations {

/// The duals of the linear relaxation by node, exactly as the first release found them; zeros if
/// there is no flow. Checkpoint format 1 does not say which lane a trail is on, since that followed
/// from these. They are not unique, so no rule of pivoting here may change.
std::vector<double> format_1_prices(const transport::Network& network);

}  // namespace atta::io::migrations
