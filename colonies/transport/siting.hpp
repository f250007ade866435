#pragma once

#include <memory>

#include "colonies/siting/siting.hpp"
#include "colonies/transport/problem.hpp"

namespace atta::transport {

/// Its sites are the plants and then the distributors.
std::unique_ptr<Siting> make_siting(const TransportProblem& problem);

}  // namespace atta::transport
