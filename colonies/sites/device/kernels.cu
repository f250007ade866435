#include "colonies/gpu/ants.cuh"
#include "colonies/sites/wide/annealing_ant.hpp"

namespace atta::gpu {

template struct Ants<sites::WalkRegions>;

}  // namespace atta::gpu
