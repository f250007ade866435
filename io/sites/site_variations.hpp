#pragma once

#include "colonies/sites/problem.hpp"
#include "io/variations.hpp"

namespace atta::io {

/// The problem must outlive the result.
std::unique_ptr<Variations> site_variations(const sites::SiteProblem& problem);

}  // namespace atta::io
