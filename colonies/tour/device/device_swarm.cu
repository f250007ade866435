#include "colonies/tour/device/device_swarm.hpp"

#include <stdexcept>
#include <utility>

#include "colonies/gpu/device_trails.cuh"
#include "colonies/tour/device/device_metric.hpp"
#include "colonies/tour/device/swarm_kernels.cuh"
#include "colonies/tour/model/tour.hpp"

namespace atta::tour {
namespace {

class CudaSwarm final : public Swarm {
 public:
  explicit CudaSwarm(SwarmPlan&& plan)
      : preprocessing_(plan.preprocessing),
        parameters_(plan.resolved),
        nodes_(preprocessing_.size()),
        seats_(device_seats(nodes_, parameters_)),
        nearest_width_(plan.nearest.width()),
        metric_(preprocessing_.metric()),
        trails_(std::move(plan.attraction), false),
        nearest_(plan.nearest.all()),
        candidate_lists_(preprocessing_.candidate_lists().all()),
        arena_(nodes_, seats_),
        orders_(static_cast<std::size_t>(seats_) * nodes_),
        positions_(orders_.size()),
        guest_(nodes_),
        scores_(seats_),
        sums_(plan.deposits ? trails_.table().cells() : 0),
        top_k_(std::min(seats_, parameters_.keep), nodes_) {
    sums_.zero();
  }

  TrailStore& trails() override { return trails_; }

  BatchResult construct(const Batch& batch, const Deadline& deadline) override {
    BestTours best_tours(batch.places, symmetric());
    int built = 0;
    while (built < batch.ants && (built == 0 || !deadline.expired())) {
      const int count = build(batch, built, deadline);
      if (*parameters_.local_search && nodes_ > 2) improve(count);
      score(count);
      if (batch.deposit) {
        gpu::launch_threads(
            static_cast<std::size_t>(count) * nodes_,
            SumDeposits{trails_.view(), seats(), symmetric(), *batch.deposit, sums_.data()});
      }
      brake_.wait(deadline);
      collect(built, count, best_tours);
      built += count;
    }
    if (batch.deposit)
      gpu::launch_threads(sums_.size(), LayDeposits{trails_.levels(), sums_.data()});
    return {built, best_tours.tours()};
  }

  void reinforce(std::span<const int> order, Reinforcement change) override {
    guest_.upload(order);
    reinforce_resident(guest_.data(), change);
  }

 private:
  bool symmetric() const { return preprocessing_.metric().symmetric(); }
  Seats seats() const {
    return {nodes_, orders_.data(), positions_.data(), scores_.data(), arena_.view()};
  }
  DeviceLists candidate_lists() const {
    return {candidate_lists_.data(), preprocessing_.candidate_lists().width()};
  }
  DeviceTransitionRule transitions(const StreamKey& first_stream) const {
    return {trails_.view(), *parameters_.selection, parameters_.q0.value_or(0), first_stream};
  }

  /// Calls `work` with the DeviceLengths of the right kind.
  template <class Work>
  void with_lengths(const Work& work) const {
    const MetricView& view = metric_.view();
    view.is_general() ? work(DeviceLengths<true>{view}) : work(DeviceLengths<false>{view});
  }

  template <class Job>
  void launch_seats(int count, const Job& job) const {
    gpu::launch_warps(count, job, arena_.shared_bytes_per_warp());
  }

  template <bool kSpinsShortRows>
  void walk(int first_seat, int count, const DeviceTransitionRule& rule) const {
    with_lengths([&](auto lengths) {
      launch_seats(count,
                   BuildTour<decltype(lengths), kSpinsShortRows>{
                       lengths, seats(), first_seat, rule, {nearest_.data(), nearest_width_}});
    });
  }

  /// Fills seats with the ants from `first_ant` on, and returns how many.
  int build(const Batch& batch, int first_ant, const Deadline& deadline) {
    const int wanted = std::min(seats_, batch.ants - first_ant);
    const int abreast = batch.local_update ? 1 : wanted;
    int seat = 0;
    for (; seat < wanted && (seat == 0 || !deadline.expired()); seat += abreast) {
      const DeviceTransitionRule rule =
          transitions(parameters_.stream_key(batch.iteration, first_ant));
      rule.spins_short_rows() ? walk<true>(seat, abreast, rule) : walk<false>(seat, abreast, rule);
      if (!batch.local_update) continue;
      reinforce_resident(orders_.data() + static_cast<std::size_t>(seat) * nodes_,
                         *batch.local_update);
      trails_.refresh();
    }
    return seat;
  }

  void improve(int count) {
    with_lengths([&](auto lengths) {
      launch_seats(count, ImproveTour<decltype(lengths)>{lengths, seats(), candidate_lists(),
                                                         brake_.signal()});
    });
  }

  void score(int count) {
    with_lengths([&](auto lengths) {
      gpu::launch_warps(count, ScoreTour<decltype(lengths)>{lengths, seats()});
    });
  }

  void collect(int first_ant, int count, BestTours& best_tours) {
    for (const auto& [seat, length, order] :
         top_k_.collect(scores_.data(), orders_.data(), count, best_tours.places())) {
      if (!is_permutation(order, nodes_)) throw std::runtime_error("the GPU built no valid tour");
      best_tours.offer(preprocessing_.metric().tour_length(order), first_ant + seat, order);
    }
  }

  void reinforce_resident(const int* order, Reinforcement change) {
    gpu::launch_threads(nodes_, ReinforceTour{trails_.view(), order, symmetric() && nodes_ > 2,
                                              change, trails_.levels()});
  }

  const Preprocessing& preprocessing_;
  Parameters parameters_;
  int nodes_;
  int seats_;
  int nearest_width_;
  DeviceMetric metric_;
  gpu::DeviceTrails trails_;
  gpu::Buffer<std::int32_t> nearest_;
  gpu::Buffer<std::int32_t> candidate_lists_;
  gpu::BitsArena arena_;
  gpu::Buffer<int> orders_;
  gpu::Buffer<int> positions_;
  gpu::Buffer<int> guest_;  ///< a tour from the host
  gpu::Buffer<gpu::Score> scores_;
  gpu::Buffer<unsigned long long> sums_;
  gpu::DeviceTopK top_k_;
  gpu::Brake brake_;
};

}  // namespace

std::unique_ptr<Swarm> make_device_swarm(SwarmPlan&& plan) {
  return std::make_unique<CudaSwarm>(std::move(plan));
}

}  // namespace atta::tour
