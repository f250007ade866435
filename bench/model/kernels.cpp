// Stands in for the kernels: the same ants run on the host, and their time is modelled.

#include "bench/model/metered_warp.hpp"
#include "bench/model/scheduler.hpp"
#include "colonies/core/error.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/gpu/ants.hpp"
#include "colonies/purchasing/device/device_swarm.hpp"
#include "colonies/sites/wide/annealing_ant.hpp"
#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/moves/part_ant.hpp"
#include "colonies/transport/device/chain_jobs.hpp"

namespace atta {

template <class Job>
void gpu::launch_ants(const Job& job, int count, Brake::Signal /*brake*/) {
  model::run_as_kernel([&] {
    parallel_for(1, count, [&](int index, int /*thread*/) {
      job.template walk<model::MeteredWarp>(index, [] { return false; });
    });
  });
}

template void gpu::launch_ants(const sites::WalkRegions&, int, Brake::Signal);
template void gpu::launch_ants(const tour::WalkParts&, int, Brake::Signal);
template void gpu::launch_ants(const transport::AnnealChains&, int, Brake::Signal);
template void gpu::launch_ants(const transport::CopyChains&, int, Brake::Signal);

namespace purchasing {
namespace {

/// Its ants get no credit for the work that their lanes share.
class ModelledSwarm final : public DeviceSwarm {
 public:
  ModelledSwarm(const MarketArrays& market, const Attraction& attraction)
      : market_(market.view()), trails_(attraction, 1) {}

  TrailStore& trails() override { return trails_; }
  void send(const Wave& wave, const std::vector<Claim>& to_beat) override {
    model::run_as_kernel(
        [&] { result_ = run_on_host(market_, trails_.attraction(), wave, to_beat, 1, {}); });
  }
  bool is_busy() const override { return !gpu::is_idle(); }
  WaveResult collect(const Deadline& /*deadline*/) override {
    return {result_.first_ant, result_.ants_run, through_device(result_.claims),
            through_device(result_.records)};
  }

 private:
  template <class T>
  static std::vector<T> through_device(const std::vector<T>& values) {
    return gpu::Buffer<T>(values).download(values.size());
  }

  MarketView market_;
  HostTrails trails_;
  WaveResult result_;
};

}  // namespace

std::unique_ptr<DeviceSwarm> make_device_swarm(const MarketArrays& market,
                                               const Attraction& attraction,
                                               const Parameters& /*resolved*/) {
  return std::make_unique<ModelledSwarm>(market, attraction);
}

}  // namespace purchasing

std::unique_ptr<tour::Swarm> tour::make_device_swarm(SwarmPlan&& /*plan*/) {
  throw InputError("this algorithm's kernels are not modelled");
}

}  // namespace atta
