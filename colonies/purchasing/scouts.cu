#include "colonies/purchasing/scouts.hpp"

#include "colonies/gpu/device_trails.cuh"
#include "colonies/gpu/launch.cuh"
#include "colonies/gpu/podium.cuh"
#include "colonies/gpu/select.cuh"

namespace atta::purchasing {
namespace {

enum Mark { kUndrawn, kRefused, kTaken };

struct DrawShortlist {
  AttractionView attraction;
  int row;
  int items;
  int suppliers;
  std::size_t stride;  ///< from one supplier's costs to the next
  const Cents* costs;  ///< from the order's first item
  const Cents* fees;
  const Cents* worths;
  StreamKey first_stream;
  Cents* all_prices;
  int* all_marks;
  gpu::Score* scores;

  /// Each lane looks after its own items.
  struct Ant {
    const DrawShortlist& job;
    Cents* prices;
    int* marks;
    Random random;
    std::uint64_t fingerprint = 0;

    __device__ bool contains(int supplier) const { return marks[supplier] == kUndrawn; }
    __device__ int draw() {
      const int supplier = gpu::choose_target(job.attraction, Selection::kRoulette, job.row, *this,
                                              random.bits(), random);
      if (supplier >= 0) gpu::on_one_lane([&] { marks[supplier] = kRefused; });
      return supplier;
    }
    __device__ Cents saving(int supplier) const {
      Cents sum = 0;
      for (int item = gpu::lane(); item < job.items; item += gpu::kLanes)
        sum += std::max<Cents>(0, prices[item] - job.costs[supplier * job.stride + item]);
      return gpu::warp_sum(sum) - job.fees[supplier];
    }
    __device__ void take(int supplier) {
      for (int item = gpu::lane(); item < job.items; item += gpu::kLanes)
        prices[item] = std::min(prices[item], job.costs[supplier * job.stride + item]);
      gpu::on_one_lane([&] { marks[supplier] = kTaken; });
      fingerprint += keyed_bits(1, supplier);
    }
  };

  __device__ void operator()(int seat) const {
    Ant ant{*this, all_prices + static_cast<std::size_t>(seat) * items,
            all_marks + static_cast<std::size_t>(seat) * suppliers,
            Random(first_stream.after(seat))};
    for (int item = gpu::lane(); item < items; item += gpu::kLanes) ant.prices[item] = worths[item];
    for (int supplier = gpu::lane(); supplier < suppliers; supplier += gpu::kLanes)
      ant.marks[supplier] = kUndrawn;
    __syncwarp();
    const Cents saving = draw_shortlist(ant);
    if (gpu::lane() == 0) scores[seat] = {-saving, ant.fingerprint};
  }
};

std::vector<Cents> fees_of(const Market& market) {
  std::vector<Cents> fees(market.suppliers());
  for (int supplier = 0; supplier < market.suppliers(); ++supplier)
    fees[supplier] = market.fee(supplier);
  return fees;
}

class CudaBuyers final : public Scouts {
 public:
  CudaBuyers(const Buyer& buyer, const Attraction& attraction, const Parameters& resolved)
      : parameters_(resolved),
        seats_(*resolved.scouts),
        items_(buyer.market().items()),
        trails_(attraction),
        costs_(buyer.costs()),
        fees_(fees_of(buyer.market())),
        worths_(buyer.market().largest_order()),
        prices_(seats_ * worths_.size()),
        marks_(seats_ * fees_.size()),
        scores_(seats_),
        podium_(kListsHeard, buyer.market().suppliers()) {}

  TrailStore& trails() override { return trails_; }

  void send(const Errand& errand, std::int64_t iteration) override {
    worths_.upload(errand.worths);
    gpu::launch_warps(seats_, DrawShortlist{trails_.view(), errand.row, errand.items,
                                            static_cast<int>(fees_.size()), items_,
                                            costs_.data() + errand.first_item, fees_.data(),
                                            worths_.data(), parameters_.scout_key(iteration),
                                            prices_.data(), marks_.data(), scores_.data()});
  }

  std::vector<Shortlist> collect() override {
    std::vector<Shortlist> lists;
    for (const gpu::Winner& winner :
         podium_.collect(scores_.data(), marks_.data(), seats_, kListsHeard)) {
      lists.push_back({{}, -winner.key});
      for (int supplier = 0; supplier < std::ssize(winner.choices); ++supplier) {
        if (winner.choices[supplier] == kTaken) lists.back().suppliers.push_back(supplier);
      }
    }
    return lists;
  }

 private:
  Parameters parameters_;
  int seats_;
  std::size_t items_;
  gpu::DeviceTrails trails_;
  gpu::Buffer<Cents> costs_;
  gpu::Buffer<Cents> fees_;
  gpu::Buffer<Cents> worths_;
  gpu::Buffer<Cents> prices_;
  gpu::Buffer<int> marks_;
  gpu::Buffer<gpu::Score> scores_;
  gpu::DevicePodium podium_;
};

}  // namespace

std::unique_ptr<Scouts> make_scouts(const Buyer& buyer, const Attraction& attraction,
                                    const Parameters& resolved) {
  return std::make_unique<CudaBuyers>(buyer, attraction, resolved);
}

}  // namespace atta::purchasing
