// Runs all tasks on one thread. Each in turn goes to the modelled core or warp that is free first.

#include "bench/model/scheduler.hpp"

#include <queue>
#include <utility>
#include <vector>

#include "bench/model/clock.hpp"
#include "bench/model/metered_warp.hpp"
#include "colonies/core/parallel.hpp"

namespace atta {
namespace model {
namespace {

using Work = std::function<void(int, int)>;

enum class Place { kHost, kLaunch, kTask };
Place current_place = Place::kHost;
double end_of_launches = 0;

void run_on_cores(int cores, int count, const Work& work) {
  std::vector<double> free_at(cores, now() + kSecondsToWakeCores);
  for (int task = 0; task < count; ++task) {
    const auto core = std::ranges::min_element(free_at);
    set_clock(*core);
    work(task, static_cast<int>(core - free_at.begin()));
    *core = now();
  }
  set_clock(std::ranges::max(free_at));
}

/// Returns the seconds that the launch takes.
double run_on_warps(int count, const Work& work) {
  MeteredWarp::reset();
  std::vector<std::pair<double, double>> running_and_meeting;
  for (int task = 0; task < count; ++task) {
    const double start = now();
    work(task, 0);
    running_and_meeting.emplace_back(now() - start, MeteredWarp::take_meeting_seconds());
  }
  const double slowdown = kWarpSlowdown * MeteredWarp::share_of_work_in_sequence();
  std::priority_queue<double, std::vector<double>, std::greater<>> free_at(
      {}, std::vector<double>(kWarps));
  double end = 0;
  for (const auto& [running, meeting] : running_and_meeting) {
    const double done = free_at.top() + slowdown * running + meeting;
    free_at.pop();
    free_at.push(done);
    end = std::max(end, done);
  }
  return end;
}

}  // namespace

void run_as_kernel(const std::function<void()>& work) {
  const double launched = now() + kSecondsForALaunchOrCopy;
  end_of_launches = std::max(end_of_launches, launched);
  current_place = Place::kLaunch;
  work();
  current_place = Place::kHost;
  set_clock(launched);
}

double device_free_at() { return end_of_launches; }

}  // namespace model

void parallel_for(int threads, int count, const model::Work& work) {
  using model::Place;
  const Place outside = std::exchange(model::current_place, Place::kTask);
  if (outside == Place::kLaunch) {
    model::end_of_launches += model::run_on_warps(count, work);
  } else if (outside == Place::kHost && threads > 1 && count > 1) {
    model::run_on_cores(threads, count, work);
  } else {
    for (int task = 0; task < count; ++task) work(task, 0);
  }
  model::current_place = outside;
}

}  // namespace atta
