#include "colonies/gpu/ants.cuh"
#include "colonies/sites/wide/annealing_ant.hpp"

namespace atta::gpu {

template void launch_ants(const sites::WalkRegions&, int, Brake::Signal);

}  // namespace atta::gpu
