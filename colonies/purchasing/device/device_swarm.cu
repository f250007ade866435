#include "colonies/purchasing/device/device_swarm.hpp"

#include "colonies/gpu/ants.cuh"
#include "colonies/gpu/device_trails.cuh"
#include "colonies/gpu/select.cuh"
#include "colonies/gpu/warp_bits.cuh"

namespace atta::purchasing {
namespace {

using DeviceAnt = SupplierAnt<gpu::DeviceWarp>;

struct DeviceUrn {
  const AttractionView& attraction;
  gpu::WarpBits open;

  __device__ void fill() { open.fill(true); }
  __device__ void remove(int supplier) { open.remove(supplier); }
  __device__ int draw(int row, Random& random) const {
    return gpu::choose_target(attraction, Selection::kRoulette, row, open, random.bits(), random);
  }
};

struct WalkAnts {
  DeviceAnt ant;
  AttractionView attraction;
  gpu::BitsArena::View arena;
  gpu::Brake::Signal brake;
  Cents* cents;
  int* ints;
  int* ants_taken;

  __device__ void operator()(int warp) const {
    DeviceUrn urn{attraction, arena.bits(warp, 0)};
    while (!gpu::is_raised(brake)) {
      const int index = gpu::from_lane(gpu::lane() == 0 ? atomicAdd(ants_taken, 1) : 0, 0);
      if (index >= ant.wave.ants) return;
      ant.walk(index, urn, cents + warp * DeviceAnt::cents_needed(ant.market),
               ints + warp * DeviceAnt::ints_needed(ant.market));
    }
  }
};

class CudaSupplierSwarm final : public DeviceSwarm {
 public:
  CudaSupplierSwarm(const MarketArrays& market, const Attraction& attraction,
                    const Parameters& resolved)
      : market_(market.view()),
        size_(market_, resolved),
        trails_(attraction, true),
        orders_(market.orders),
        items_(market.items),
        fees_(market.fees),
        costs_(market.costs),
        rates_(market.rates),
        to_beat_(market.orders.back().first_level + market.orders.back().levels),
        claims_(to_beat_.size()),
        records_(size_.most_ants * record_size()),
        cents_(size_.warps * DeviceAnt::cents_needed(market_)),
        ints_(size_.warps * DeviceAnt::ints_needed(market_)),
        ants_taken_(1),
        arena_(market_.suppliers, size_.warps) {
    market_.orders = orders_.data();
    market_.items = items_.data();
    market_.fees = fees_.data();
    market_.costs = costs_.data();
    market_.rates = rates_.data();
  }

  TrailStore& trails() override { return trails_; }

  void send(const Wave& wave, const std::vector<Claim>& to_beat) override {
    if (wave.ants > size_.most_ants) throw std::logic_error("a wave too large for its device");
    sent_ = wave;
    to_beat_.upload(to_beat);
    claims_.upload(to_beat);
    ants_taken_.zero();
    gpu::launch_warps(size_.warps,
                      WalkAnts{{market_, wave, to_beat_.data(), claims_.data(), records_.data()},
                               trails_.view(),
                               arena_.view(),
                               wave_.depart(),
                               cents_.data(),
                               ints_.data(),
                               ants_taken_.data()},
                      arena_.shared_bytes_per_warp());
  }

  const gpu::Wave& wave() const override { return wave_; }

  WaveResult collect(const Deadline& deadline) override {
    std::vector<Claim> claims = wave_.collect(claims_, claims_.size(), deadline);
    return {sent_.first_ant, std::min(sent_.ants, ants_taken_.download(1)[0]), std::move(claims),
            records_.download(sent_.ants * record_size())};
  }

 private:
  std::size_t record_size() const { return DeviceAnt::record_size(market_.suppliers); }

  MarketView market_;
  SwarmSize size_;
  Wave sent_;
  gpu::DeviceTrails trails_;
  gpu::Buffer<MarketView::Order> orders_;
  gpu::Buffer<MarketView::Item> items_;
  gpu::Buffer<Cents> fees_;
  gpu::Buffer<Cents> costs_;
  gpu::Buffer<double> rates_;
  gpu::Buffer<Claim> to_beat_;
  gpu::Buffer<Claim> claims_;
  gpu::Buffer<std::uint32_t> records_;
  gpu::Buffer<Cents> cents_;
  gpu::Buffer<int> ints_;
  gpu::Buffer<int> ants_taken_;
  gpu::BitsArena arena_;
  gpu::Wave wave_;
};

}  // namespace

int resident_ants(int suppliers) {
  return gpu::resident_warps<WalkAnts>(gpu::BitsArena::shared_bytes_per_warp(suppliers));
}

std::unique_ptr<DeviceSwarm> make_device_swarm(const MarketArrays& market,
                                               const Attraction& attraction,
                                               const Parameters& resolved) {
  return std::make_unique<CudaSupplierSwarm>(market, attraction, resolved);
}

}  // namespace atta::purchasing
