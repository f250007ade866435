#include "colonies/gpu/ants.cuh"
#include "colonies/tour/moves/part_ant.hpp"

namespace atta::gpu {

template void launch_ants(const tour::WalkParts&, int, Brake::Signal);

}  // namespace atta::gpu
