#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/tour/survey.hpp"

namespace atta::tour {

/// The default algorithm, `colony`.
///
/// Ants found a population of tours, which lay the trails. In each iteration every tour takes
/// edges from another by edge assembly, and focused ants rework it. The best tour so far, the
/// champion, stands outside: it takes from all but gives to none, so it improves early without
/// making the rest alike. When the population has converged, ants found one twice as large.
std::unique_ptr<Colony> make_population_colony(std::shared_ptr<const Survey> survey,
                                               const Parameters& resolved);

}  // namespace atta::tour
