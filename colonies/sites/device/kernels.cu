#include "colonies/gpu/ants.cuh"
#include "colonies/sites/batch/cost_designs.hpp"
#include "colonies/sites/batch/step_ascents.hpp"
#include "colonies/sites/wide/annealing_ant.hpp"

namespace atta::gpu {

template struct Ants<sites::CostDesigns>;
template struct Ants<sites::StepAscents>;
template struct Ants<sites::WalkRegions>;

}  // namespace atta::gpu
