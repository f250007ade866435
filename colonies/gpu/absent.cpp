// Stands in for all .cu files in a build without CUDA.

#include <stdexcept>

#include "colonies/core/error.hpp"
#include "colonies/gpu/ants.hpp"
#include "colonies/network/device/batch_jobs.hpp"
#include "colonies/purchasing/device/device_swarm.hpp"
#include "colonies/sites/batch/cost_designs.hpp"
#include "colonies/sites/batch/step_ascents.hpp"
#include "colonies/sites/wide/annealing_ant.hpp"
#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/moves/part_ant.hpp"
#include "colonies/transport/device/chain_jobs.hpp"

namespace atta {
namespace {

[[noreturn]] void refuse_gpu() { throw InputError("this build has no CUDA back end"); }

}  // namespace

std::string gpu::backend_built() { return "none"; }
std::vector<gpu::Device> gpu::visible_devices() { refuse_gpu(); }
void gpu::use_device(const Device& /*device*/) { refuse_gpu(); }
std::size_t gpu::free_memory() { refuse_gpu(); }
bool gpu::is_idle() { refuse_gpu(); }
void* gpu::allocate(std::size_t /*bytes*/) { refuse_gpu(); }
void gpu::release(void* /*memory*/) noexcept {}
void gpu::clear(void* /*memory*/, std::size_t /*bytes*/) { refuse_gpu(); }
void gpu::copy_to_device(void* /*to*/, const void* /*from*/, std::size_t /*bytes*/) {
  refuse_gpu();
}
void gpu::copy_to_host(void* /*to*/, const void* /*from*/, std::size_t /*bytes*/) { refuse_gpu(); }
void gpu::stop_kernels(int* /*word*/) noexcept {}
int gpu::stops_so_far() { refuse_gpu(); }
void gpu::wait_for_all() { refuse_gpu(); }

template <class Job>
void gpu::Ants<Job>::launch(const Job& /*job*/, int /*count*/, Brake::Signal /*brake*/) {
  refuse_gpu();
}
template <class Job>
int gpu::Ants<Job>::width(int /*scouts*/, std::size_t /*room_bytes*/) {
  refuse_gpu();
}
template struct gpu::Ants<network::DualPass<network::Pass::kLoad>>;
template struct gpu::Ants<network::DualPass<network::Pass::kPriceNodes>>;
template struct gpu::Ants<network::DualPass<network::Pass::kPriceTiles>>;
template struct gpu::Ants<network::DualPass<network::Pass::kServe>>;
template struct gpu::Ants<network::DualPass<network::Pass::kTraceTiles>>;
template struct gpu::Ants<network::DualPass<network::Pass::kTraceNodes>>;
template struct gpu::Ants<network::AdvanceClimbs>;
template struct gpu::Ants<sites::CostDesigns>;
template struct gpu::Ants<sites::StepAscents>;
template struct gpu::Ants<sites::WalkRegions>;
template struct gpu::Ants<tour::WalkParts>;
template struct gpu::Ants<transport::AnnealChains>;
template struct gpu::Ants<transport::AnnealChainsInRoom>;
template struct gpu::Ants<transport::CopyChains>;

int purchasing::resident_ants(int /*suppliers*/) { refuse_gpu(); }
std::unique_ptr<purchasing::DeviceSwarm> purchasing::make_device_swarm(
    const MarketArrays& /*market*/, const Attraction& /*attraction*/,
    const Parameters& /*resolved*/) {
  refuse_gpu();
}
std::unique_ptr<tour::Swarm> tour::make_device_swarm(SwarmPlan&& /*plan*/) { refuse_gpu(); }

}  // namespace atta
