// What only the emulator can tell: that it catches faults, and what the back end costs in memory
// and copies.

#include <gmock/gmock.h>

#include "colonies/gpu/ants.cuh"
#include "colonies/gpu/top_k.cuh"
#include "colonies/purchasing/model/generator.hpp"
#include "colonies/purchasing/problem.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/problem.hpp"
#include "colonies/tour/device/self_check.hpp"
#include "colonies/tour/model/generator.hpp"
#include "colonies/transport/model/generator.hpp"
#include "colonies/transport/problem.hpp"
#include "tests/support/search.hpp"
#include "tests/support/tours.hpp"

namespace atta::test {
namespace {

using emulator::controls;

/// In a process of its own, since a race may also crash or throw.
void expect_failure(const std::function<bool()>& works) {
  EXPECT_DEATH(
      {
        if (![&]() noexcept { return works(); }()) std::abort();
        std::_Exit(0);
      },
      "");
}

bool finds_the_best_of_128() {
  std::vector<gpu::Score> scores(128);
  for (int ant = 0; ant < 128; ++ant) scores[ant].key = (ant * 37 + 5) % 128;
  const gpu::Buffer<gpu::Score> on_device(scores);
  const gpu::Buffer<int> choices(identity_order(128));
  const auto winners = gpu::DeviceTopK(8, 1).collect(on_device.data(), choices.data(), 128, 8);
  for (int place = 0; place < 8; ++place) {
    if (scores.at(winners.at(place).ant).key != place) return false;
  }
  return true;
}

TEST(Emulator, TheReductionFailsWithoutItsBlockBarriers) {
  ASSERT_TRUE(finds_the_best_of_128());
  expect_failure([] {
    controls().block_barriers = false;
    return finds_the_best_of_128();
  });
}

TEST(Emulator, AntsFailWithoutTheirWarpBarriers) {
  ASSERT_TRUE(tour::check_ants());
  expect_failure([] {
    controls().warp_barriers = false;
    return tour::check_ants();
  });
}

template <class Job>
void run_warps(int count, const Job& job, std::size_t shared_bytes = 0) {
  gpu::launch_warps(count, job, shared_bytes);
  cudaDeviceSynchronize();
}

TEST(Emulator, CatchesStrayAccess) {
  const gpu::Buffer<int> four(4);
  const auto write = [data = four.data()](int warp) { gpu::on_one_lane([&] { data[warp] = 1; }); };
  run_warps(4, write);
  EXPECT_DEATH(run_warps(5, write), "outside its buffer");
  EXPECT_EXIT(
      *static_cast<volatile int*>(four.data()) = 1, [](int status) { return status != 0; }, "");
  EXPECT_DEATH(run_warps(
                   1, [](int) { gpu::shared_memory[4] = 1; }, 8),
               "outside its shared");
}

TEST(Emulator, LanesMustMeetAtTheSameCall) {
  EXPECT_DEATH(run_warps(1,
                         [](int) {
                           if (gpu::lane() < 5) __syncwarp();
                         }),
               "diverged");
  const auto apart = [](int) {
    if (gpu::lane() < 5) gpu::warp_sum(1);
    if (gpu::lane() >= 5) gpu::warp_sum(2);
  };
  EXPECT_DEATH(run_warps(1, apart), "diverged");
}

TEST(Emulator, OnlyBarriersOrderMemory) {
  const gpu::Buffer<int> words(64);
  const auto pass_on = [data = words.data()](auto between) {
    return [=](int) {
      data[gpu::lane()] = gpu::lane();
      between();
      data[32 + gpu::lane()] = data[31 - gpu::lane()];
    };
  };
  run_warps(1, pass_on([] { __syncwarp(); }));
  EXPECT_EQ(words.download(64)[32], 31);
  EXPECT_DEATH(run_warps(1, pass_on([] { gpu::from_lane(0, 0); })), "a race");
  EXPECT_DEATH(run_warps(1, pass_on([] { gpu::lanes_where(true); })), "a race");
  EXPECT_DEATH(run_warps(2, pass_on([] { __syncwarp(); })), "a race");
}

TEST(Emulator, ALaunchRunsOnlyWhenTheHostWaits) {
  const gpu::Buffer<int> word(1);
  controls().blocks_run = 0;
  gpu::launch_threads(1, [data = word.data()](std::size_t) { *data = 7; });
  EXPECT_EQ(controls().blocks_run, 0);
  EXPECT_EQ(word.download(1)[0], 7);
}

TEST(Emulator, TheBrakeReachesWarpsThatAreAlreadyQueued) {
  gpu::Brake brake;
  gpu::Buffer<int> unbraked(1);
  const auto count_unbraked = [&](const Deadline& deadline) {
    unbraked.zero();
    gpu::launch_warps(10 * gpu::kBlockWarps,
                      [signal = brake.signal(), count = unbraked.data()](int) {
                        if (!gpu::is_raised(signal) && gpu::lane() == 0) atomicAdd(count, 1);
                      });
    gpu::is_idle();  // lets one block run
    brake.wait(deadline);
    return unbraked.download(1)[0];
  };
  const std::atomic<bool> signalled = true;
  EXPECT_EQ(count_unbraked(Deadline({}, 0)), gpu::kBlockWarps);
  EXPECT_EQ(count_unbraked(Deadline({}, kInfinity, &signalled)), gpu::kBlockWarps);
  EXPECT_EQ(count_unbraked({}), 10 * gpu::kBlockWarps);
}

TEST(Emulator, TheMemoryThatIsAskedForSuffices) {
  for (const auto& instance :
       {random_matrix(400, false, 1), tour::generate(1300, tour::Heterogeneity::kLow, 1)}) {
    for (const char* algorithm : {"as", "colony"}) {
      for (const int candidates : {0, 9}) {
        const tour::TourProblem problem(instance);
        const Parameters parameters = problem.resolve({.algorithm = algorithm,
                                                       .ants = 1,
                                                       .candidates = candidates,
                                                       .population = 2,
                                                       .scouts = 1,
                                                       .local_search = false,
                                                       .backend = Backend::kCuda});
        controls().peak_bytes = 0;
        problem.make_colony(parameters, Deadline({}, 0))->step({});
        EXPECT_LE(controls().peak_bytes, problem.device_bytes(parameters));
        EXPECT_EQ(controls().bytes_in_use, 0);
      }
    }
  }
}

TEST(Emulator, AWideSearchTakesItsMemoryAtTheStartAndGivesItBack) {
  const purchasing::PurchasingProblem market(purchasing::generate(40, 3, 300, 1));
  const tour::TourProblem round(random_matrix(12, false, 1));
  const sites::SiteProblem depots(location::generate(location::Recipe::kPlane, 5, 8, 1));
  const transport::TransportProblem flows(transport::generate(2, 2, 3, true, 1));
  for (const Problem* problem : std::array<const Problem*, 4>{&market, &round, &depots, &flows}) {
    const Parameters parameters =
        problem->resolve({.ants = 1, .scouts = 2, .backend = Backend::kCuda, .timed = true});
    controls().peak_bytes = 0;
    const auto colony = problem->make_colony(parameters, {});
    const std::size_t at_start = controls().peak_bytes;
    run(*colony, 2);
    EXPECT_EQ(controls().peak_bytes, at_start) << problem->kind();
    EXPECT_LE(at_start, problem->device_bytes(parameters)) << problem->kind();
    const double before = colony->elite().best_cost();
    EXPECT_TRUE(colony->leave_device());
    EXPECT_EQ(controls().bytes_in_use, 0) << problem->kind();
    EXPECT_EQ(colony->step({}).device_gain, 0);
    EXPECT_LE(colony->elite().best_cost(), before);
  }
}

TEST(Emulator, AnAntSystemsIterationCopiesBackOnlyAFewTours) {
  for (const char* algorithm : {"as", "mmas", "acs"}) {
    const auto colony = search(tour::TourProblem(random_matrix(50, false, 1)),
                               {.algorithm = algorithm, .backend = Backend::kCuda}, 1);
    controls().bytes_to_host = 0;
    colony->step({});
    colony->trail_entropy();
    EXPECT_LE(controls().bytes_to_host, 4 * 54 * sizeof(int)) << algorithm;
  }
}

}  // namespace
}  // namespace atta::test
