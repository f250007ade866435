#pragma once

// The methods of Kumweang and Kawtummachai (2005).

#include "colonies/sites/site_colony.hpp"

namespace atta::location {

/// Steps 1 to 9. An ant is one of the paper's cycles.
std::unique_ptr<Colony> make_kumweang_colony(sites::Appraisal appraisal,
                                             const Parameters& resolved);

/// Algorithms 1 to 3: `greedy-capacity`, `greedy-fixed` and `greedy-ratio`.
std::unique_ptr<Colony> make_greedy_rule(sites::Appraisal appraisal, const Parameters& resolved);

}  // namespace atta::location
