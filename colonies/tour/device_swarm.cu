#include "colonies/tour/device_swarm.hpp"

#include <stdexcept>
#include <utility>

#include "colonies/gpu/device_trails.cuh"
#include "colonies/tour/device_metric.cuh"
#include "colonies/tour/swarm_kernels.cuh"
#include "colonies/tour/tour.hpp"

namespace atta::tour {
namespace {

class CudaSwarm final : public DeviceSwarm {
 public:
  explicit CudaSwarm(SwarmPlan&& plan)
      : survey_(plan.survey),
        parameters_(plan.resolved),
        nodes_(survey_.size()),
        seats_(device_seats(nodes_, parameters_)),
        nearest_width_(plan.nearest.width()),
        metric_(survey_.metric()),
        trails_(std::move(plan.attraction)),
        nearest_(plan.nearest.all()),
        promising_(survey_.promising().all()),
        arena_(nodes_, seats_),
        orders_(static_cast<std::size_t>(seats_) * nodes_),
        positions_(orders_.size()),
        guest_(nodes_),
        scores_(seats_),
        journals_(parameters_.scouts ? seats_ * WarpTour::kJournalSize : 0),
        podium_(parameters_.scouts ? seats_ : std::min(seats_, parameters_.keep), nodes_) {}

  TrailStore& trails() override { return trails_; }

  Harvest forage(const Sortie& sortie, const Deadline& deadline) override {
    if (sortie.deposit && tally_.size() == 0) {
      tally_ = gpu::Buffer<unsigned long long>(trails_.table().cells());
      tally_.zero();
    }
    Podium podium(sortie.places, symmetric());
    int built = 0;
    while (built < sortie.ants && (built == 0 || !deadline.expired())) {
      const int count = build(sortie, built, deadline);
      if (*parameters_.local_search && nodes_ > 2) improve(count, deadline);
      score(count);
      if (sortie.deposit) {
        gpu::launch_threads(
            static_cast<std::size_t>(count) * nodes_,
            TallyDeposits{trails_.view(), seats(), symmetric(), *sortie.deposit, tally_.data()});
      }
      collect(built, count, podium);
      built += count;
    }
    if (sortie.deposit)
      gpu::launch_threads(tally_.size(), LayTally{trails_.levels(), tally_.data()});
    return {built, podium.finishers()};
  }

  void reinforce(std::span<const int> order, Reinforcement change) override {
    guest_.upload(order);
    reinforce_resident(guest_.data(), change);
  }

  void send_scouts(std::span<const int> order, std::int64_t iteration,
                   const Deadline& deadline) override {
    guest_.upload(order);
    metric_.visit([&](auto lengths) {
      launch_seats(seats_,
                   ReworkTour<decltype(lengths)>{
                       lengths, seats(), guide(parameters_.scout_key(iteration)), promising(),
                       guest_.data(), journals_.data(), *parameters_.local_search && nodes_ > 2,
                       gpu::cycles_until(deadline)});
    });
    score(seats_);
  }

  Harvest collect_scouts(int places) override {
    Podium podium(places, symmetric());
    collect(0, seats_, podium);
    return {seats_ * kAntsPerScout, podium.finishers()};
  }

 private:
  bool symmetric() const { return survey_.metric().symmetric(); }
  Seats seats() const {
    return {nodes_, orders_.data(), positions_.data(), scores_.data(), arena_.view()};
  }
  DeviceLists promising() const { return {promising_.data(), survey_.promising().width()}; }
  DeviceGuide guide(const StreamKey& first_stream) const {
    return {trails_.view(), *parameters_.selection, parameters_.q0.value_or(0), first_stream};
  }

  template <class Job>
  void launch_seats(int count, const Job& job) const {
    gpu::launch_warps(count, job, arena_.shared_bytes_per_warp());
  }

  /// Fills seats with the ants from `first_ant` on, and returns how many.
  int build(const Sortie& sortie, int first_ant, const Deadline& deadline) {
    const int wanted = std::min(seats_, sortie.ants - first_ant);
    const int abreast = sortie.wear ? 1 : wanted;
    int seat = 0;
    for (; seat < wanted && (seat == 0 || !deadline.expired()); seat += abreast) {
      metric_.visit([&](auto lengths) {
        launch_seats(abreast, BuildTour<decltype(lengths)>{
                                  lengths,
                                  seats(),
                                  seat,
                                  guide(parameters_.stream_key(sortie.iteration, first_ant)),
                                  {nearest_.data(), nearest_width_}});
      });
      if (!sortie.wear) continue;
      reinforce_resident(orders_.data() + static_cast<std::size_t>(seat) * nodes_, *sortie.wear);
      trails_.refresh();
    }
    return seat;
  }

  void improve(int count, const Deadline& deadline) {
    metric_.visit([&](auto lengths) {
      launch_seats(count, ImproveTour<decltype(lengths)>{lengths, seats(), promising(),
                                                         gpu::cycles_until(deadline)});
    });
  }

  void score(int count) {
    metric_.visit([&](auto lengths) {
      gpu::launch_warps(count, ScoreTour<decltype(lengths)>{lengths, seats()});
    });
  }

  void collect(int first_ant, int count, Podium& podium) {
    for (const auto& [seat, length, order] :
         podium_.collect(scores_.data(), orders_.data(), count, podium.places())) {
      if (!is_permutation(order, nodes_)) throw std::runtime_error("the GPU built no valid tour");
      podium.offer(survey_.metric().tour_length(order), first_ant + seat, order);
    }
  }

  void reinforce_resident(const int* order, Reinforcement change) {
    gpu::launch_threads(nodes_, ReinforceTour{trails_.view(), order, symmetric() && nodes_ > 2,
                                              change, trails_.levels()});
  }

  const Survey& survey_;
  Parameters parameters_;
  int nodes_;
  int seats_;
  int nearest_width_;
  DeviceMetric metric_;
  gpu::DeviceTrails trails_;
  gpu::Buffer<std::int32_t> nearest_;
  gpu::Buffer<std::int32_t> promising_;
  gpu::BitsArena arena_;
  gpu::Buffer<int> orders_;
  gpu::Buffer<int> positions_;
  gpu::Buffer<int> guest_;  ///< a tour from the host
  gpu::Buffer<gpu::Score> scores_;
  gpu::Buffer<Stretch> journals_;
  gpu::Buffer<unsigned long long> tally_;
  gpu::DevicePodium podium_;
};

}  // namespace

std::unique_ptr<DeviceSwarm> make_device_swarm(SwarmPlan&& plan) {
  return std::make_unique<CudaSwarm>(std::move(plan));
}

}  // namespace atta::tour
