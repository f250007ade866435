#include "bench/model/clock.hpp"

#include <chrono>
#include <ctime>

namespace atta::model {
namespace {

double clock_lag = 0;

double real_seconds() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

double now() { return real_seconds() - clock_lag; }
void set_clock(double seconds) { clock_lag = real_seconds() - seconds; }

}  // namespace atta::model

// Takes the place of the standard library's own.
std::chrono::steady_clock::time_point std::chrono::steady_clock::now() noexcept {
  const std::chrono::duration<double> seconds(atta::model::now());
  return time_point(std::chrono::duration_cast<duration>(seconds));
}
