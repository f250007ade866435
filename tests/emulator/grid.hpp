#pragma once

// Runs a kernel with a fiber for each GPU thread. A fiber runs until it must meet others. Blocks,
// warps and lanes take their turns in shuffled order, so code that lacks a barrier goes wrong.

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>

namespace atta::emulator {

inline constexpr std::size_t kSharedBytes = 48 << 10;

/// A test's view of the emulator. The first three start from the environment variables
/// ATTA_EMULATED_GPUS, ATTA_EMULATED_MIB and ATTA_EMULATED_LAUNCHES.
struct Controls {
  long devices;
  long mebibytes;
  long launches_left;          ///< before all fail
  bool block_barriers = true;  ///< off if ATTA_EMULATED_RACES is set
  bool warp_barriers = true;

  std::size_t bytes_in_use = 0;
  std::size_t peak_bytes = 0;
  std::size_t bytes_to_host = 0;
};
Controls& controls();

void run_grid(int blocks, int threads, std::size_t shared_bytes,
              const std::function<void()>& thread);

enum class Meeting { kBarrier, kShuffle, kVote };

/// Waits for all 32 lanes, and gives the value of each.
const std::array<std::uint64_t, 32>& meet_warp(Meeting kind, std::uint64_t value);
void block_barrier();

/// Ends the process for what a GPU leaves undefined.
void require(bool condition, const char* fault);
long long nanoseconds();

}  // namespace atta::emulator
