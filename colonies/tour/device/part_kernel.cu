#include "colonies/gpu/ants.cuh"
#include "colonies/tour/moves/part_ant.hpp"

namespace atta::gpu {

template struct Ants<tour::WalkParts>;

}  // namespace atta::gpu
