#include "src/cli/signals.hpp"

#include <csignal>
#include <cstdint>
#include <ctime>

namespace atta {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<std::int64_t> first_request_ms = 0;

// Tools such as `timeout` send one signal twice in quick succession; that is no insistence.
void on_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (!stop_requested.exchange(true)) {
    first_request_ms = now_ms;
  } else if (number == SIGINT && first_request_ms > 0 && now_ms - first_request_ms >= 1000) {
    static_cast<void>(std::signal(SIGINT, SIG_DFL));
    static_cast<void>(std::raise(SIGINT));
  }
}

void handle(std::initializer_list<int> numbers, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int number : numbers) sigaction(number, &action, nullptr);
}

}  // namespace

void catch_warning_signal() {
  handle({SIGUSR1}, on_signal);
  handle({SIGXFSZ}, SIG_IGN);
}

const std::atomic<bool>& catch_stop_signals() {
  handle({SIGINT, SIGTERM, SIGUSR1}, on_signal);
  // A closed pipe must be an error that leaves the other outputs alone.
  handle({SIGPIPE}, SIG_IGN);
  return stop_requested;
}

}  // namespace atta
