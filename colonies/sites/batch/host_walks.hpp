#pragma once

#include "colonies/sites/batch/cost_designs.hpp"
#include "colonies/sites/batch/step_ascents.hpp"

namespace atta::sites {

/// One walk of a job, on this thread's vectors. All instruction sets give the same bits.
void walk_on_host(const StepAscents& job, int index);
void walk_on_host(const CostDesigns& job, int index);

}  // namespace atta::sites
