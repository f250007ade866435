#include "colonies/gpu/ants.cuh"
#include "colonies/transport/device/chain_jobs.hpp"

namespace atta::gpu {

template struct Ants<transport::AnnealChains>;
template struct Ants<transport::AnnealChainsInRoom>;
template struct Ants<transport::CopyChains>;

}  // namespace atta::gpu
