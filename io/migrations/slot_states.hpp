// Checkpoint formats 1 to 3, in which each algorithm had its own layout, and trails were saved by
// slot, without their targets. Those followed from the set-up. Where today's set-up lists the same
// targets, it is asked; otherwise the old one is kept here. If a test of old trails fails after a
// change to a set-up, move what that did into this folder.
#pragma once

#include <string_view>

#include "colonies/core/problem.hpp"

namespace atta::io::migrations {

/// The solutions and trails of such a state. It takes a whole set-up of the colony.
SavedColony read_slot_state(std::string_view state, const Problem& problem, Parameters parameters);

}  // namespace atta::io::migrations
