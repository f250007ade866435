#pragma once

#include "colonies/tour/problem.hpp"
#include "io/variations.hpp"

namespace atta::io {

/// Both must outlive the result.
std::unique_ptr<Variations> tour_variations(const tour::TourProblem& problem,
                                            const std::optional<Geometry>& places);

}  // namespace atta::io
