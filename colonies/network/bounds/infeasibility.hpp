#pragma once

#include <string>

#include "colonies/core/deadline.hpp"
#include "colonies/network/model/program.hpp"

namespace atta::network {

/// For a network that has no plan: the product, period and rule at fault, as far as they can be
/// found in time. It asks which demands must go short, or else which least amounts must give way,
/// and which limits stand in their way.
std::string explain_infeasibility(const Network& network, const Program& program,
                                  const Deadline& deadline);

}  // namespace atta::network
