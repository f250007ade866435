#pragma once

#include <memory>
#include "colonies/network/problem.hpp"
#include "colonies/siting/siting.hpp"

namespace atta::network {

/// Its sites are in `siting_order`.
std::unique_ptr<Siting> make_siting(const NetworkProblem& problem);

/// With each free site open or closed. A Solution means the same in both.
Instance with_fixed_sites(const Network& network, const OpenFlags& open);

}  // namespace atta::network
