#pragma once

#include "colonies/core/trails.hpp"
#include "colonies/tour/change.hpp"

namespace atta::tour {

/// The trail on an arc that no tour of a population uses, where one that all use has 1.
inline constexpr float kUnusedTrail = 0.05F;

/// How much a change to one of so many tours lowers the entropy of their arcs, as the trails
/// remember them, up to a positive factor. Giving up a rare arc for a common one loses most.
double entropy_loss(const Change& change, const Trails& trails, int tours, bool symmetric);

}  // namespace atta::tour
