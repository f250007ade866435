#pragma once

#include "colonies/tour/model/change.hpp"
#include "colonies/tour/tuning.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::tour {

/// How much a change to one of N tours lowers H = −Σ (c/N)·ln(c/N), where c tours use an arc
/// (Nagata and Kobayashi 2013), up to a positive factor. The counts are read from the trails.
/// Giving up a rare arc for a common one loses most.
double entropy_loss(const Change& change, const Trails& trails, int tours, bool symmetric);

}  // namespace atta::tour
