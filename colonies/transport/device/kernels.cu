#include "colonies/gpu/ants.cuh"
#include "colonies/transport/device/chain_jobs.hpp"

namespace atta::gpu {

template void launch_ants(const transport::AnnealChains&, int, Brake::Signal);
template void launch_ants(const transport::CopyChains&, int, Brake::Signal);

}  // namespace atta::gpu
