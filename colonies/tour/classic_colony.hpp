#pragma once

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/tour/survey.hpp"

namespace atta::tour {

/// `as` (Nicolescu, Galalae and Voicu 2013, equations 7 and 8), `mmas` (Stützle and Hoos 2000) or
/// `acs` (Dorigo and Gambardella 1997).
std::unique_ptr<Colony> make_classic_colony(std::shared_ptr<const Survey> survey,
                                            const Parameters& resolved);

}  // namespace atta::tour
