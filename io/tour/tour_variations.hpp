#pragma once

#include "colonies/tour/problem.hpp"
#include "io/variations.hpp"

namespace atta::io {

/// The problem must outlive the result.
std::unique_ptr<Variations> tour_variations(const tour::TourProblem& problem);

}  // namespace atta::io
