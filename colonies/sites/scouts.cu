#include "colonies/sites/scouts.hpp"

#include "colonies/gpu/device_trails.cuh"
#include "colonies/gpu/launch.cuh"
#include "colonies/sites/scout_kernels.cuh"

namespace atta::sites {
namespace {

class CudaScouts final : public Scouts {
 public:
  CudaScouts(const Network& network, const Attraction& lanes, const Parameters& resolved)
      : network_(network),
        parameters_(resolved),
        seats_(*resolved.scouts),
        trails_(lanes),
        sites_(network.sites),
        loads_(network.customers),
        lane_costs_(network.lane_costs),
        original_(network.customers.size()),
        plans_(seats_ * network.customers.size()),
        tenancies_(seats_ * network.sites.size()),
        scores_(seats_),
        podium_(kPlansHeard, network.customer_count()) {}

  TrailStore& trails() override { return trails_; }

  void send(const Assignment& plan, std::int64_t iteration) override {
    const DeviceNetwork network{
        network_.site_count(), network_.customer_count(), network_.stocked, sites_.data(),
        loads_.data(),         lane_costs_.data(),        plans_.data(),    tenancies_.data()};
    original_.upload(plan);
    gpu::launch_warps(seats_,
                      ReworkPlan{network, trails_.view(), original_.data(),
                                 parameters_.scout_key(iteration), *parameters_.local_search});
    gpu::launch_warps(seats_, CostPlan{network, scores_.data()});
  }

  std::vector<Solution> collect() override {
    std::vector<Solution> plans;
    for (gpu::Winner& winner :
         podium_.collect(scores_.data(), plans_.data(), seats_, kPlansHeard)) {
      plans.push_back({gpu::cost_of_key(winner.key), std::move(winner.choices)});
    }
    return plans;
  }

 private:
  const Network& network_;
  Parameters parameters_;
  int seats_;
  gpu::DeviceTrails trails_;
  gpu::Buffer<Site> sites_;
  gpu::Buffer<Load> loads_;
  gpu::Buffer<double> lane_costs_;
  gpu::Buffer<int> original_;
  gpu::Buffer<int> plans_;
  gpu::Buffer<Tenancy> tenancies_;
  gpu::Buffer<gpu::Score> scores_;
  gpu::DevicePodium podium_;
};

}  // namespace

std::unique_ptr<Scouts> make_scouts(const Network& network, const Attraction& lanes,
                                    const Parameters& resolved) {
  return std::make_unique<CudaScouts>(network, lanes, resolved);
}

}  // namespace atta::sites
