#pragma once

#include <vector>

#include "colonies/tour/model/change.hpp"
#include "colonies/tour/model/tour.hpp"

namespace atta::tour {

/// Makes many changes that were found side by side, perhaps on an older tour. Each in turn is made
/// as far as the edges that it removes are still there, if that gains and leaves one cycle. Returns
/// what was made.
///
/// A change may have to move most of the array. So the tour is cut at the edges of a batch of
/// changes, these are tried on the pieces, and the array is written once for the batch.
Change splice(Tour& tour, std::span<const Change> changes, const Metric& metric);

}  // namespace atta::tour
