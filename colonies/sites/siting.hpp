#pragma once

#include <memory>

#include "colonies/sites/problem.hpp"
#include "colonies/siting/siting.hpp"

namespace atta::sites {

/// Its sites are the instance's.
std::unique_ptr<Siting> make_siting(const SiteProblem& problem);

}  // namespace atta::sites
