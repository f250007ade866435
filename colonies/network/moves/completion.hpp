#pragma once

#include "colonies/core/random.hpp"
#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/model/valuation.hpp"
#include "colonies/network/moves/guide.hpp"

namespace atta::network {

/// A plan with the open sites of a set that the relaxation has just bounded, and those free ones
/// that it needs; or an infeasible one. It
/// looks among the arcs that the relaxation favours first, and among more only if it must. Each of
/// its searches takes a few times `move_seconds`, and at the deadline it gives up. For the guide,
/// see `scale_slopes`.
Valuation complete(const Preprocessing& preprocessing, Branch set, Relaxation& relaxation,
                   Random& random, const Guide& guide, double move_seconds,
                   const Deadline& deadline);

}  // namespace atta::network
