#pragma once

#include <vector>

#include "colonies/tour/bounds/relaxation.hpp"

namespace atta::tour {

struct BoundedTour {
  std::vector<int> tour;
  Length bound = 0;  ///< no tour is shorter
};

/// Depth-first branch and bound on a solved assignment (Carpaneto and Toth 1980). Each branch drops
/// one arc of a subtour, and keeps those before it. Where the two directions cost unlike amounts,
/// an assignment has few cycles and this soon finds the optimum; with many it is not tried. Its
/// work is capped by size. The result is never worse than the assignment's own tour and bound.
BoundedTour branch_on_subtours(const Metric& metric, const Relaxation& assignment,
                               const Deadline& deadline);

}  // namespace atta::tour
