#include "tests/emulator/grid.hpp"

#include <cuda_runtime.h>

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <span>
#include <vector>

#include "colonies/core/random.hpp"
#include "tests/emulator/memory.hpp"

namespace atta::emulator {
namespace {

namespace context = boost::context;

enum class State { kReady, kAtWarp, kAtBlock, kDone };

struct Thread {
  context::fiber fiber;
  context::fiber scheduler;
  State state = State::kDone;
  Meeting meeting = Meeting::kBarrier;
  std::uint64_t value = 0;
  /// For each function that it is in, a hash of the calls that led there.
  std::array<std::uint64_t, 64> paths{};
  int depth = 0;
  std::uint64_t place = 0;  ///< that hash for the call in which it waits

  std::uint64_t path_through(const void* call) const {
    return (paths[depth] + reinterpret_cast<std::uintptr_t>(call)) * 0x9e3779b97f4a7c15;
  }
};

/// Null while the host's own code runs.
Thread* running = nullptr;

class Scheduler {
 public:
  /// Never destroyed, since unwinding fibers confuses the sanitizers.
  static Scheduler& instance() {
    static auto* scheduler = new Scheduler;
    return *scheduler;
  }

  void run_block(int threads, const std::function<void()>& body) {
    body_ = &body;
    for (int index = 0; index < threads; ++index) threads_.at(index).state = State::kReady;
    std::vector<int> warps(threads / 32);
    for (int waiting = threads; waiting > 0;) {
      std::iota(warps.begin(), warps.end(), 0);
      random_.shuffle(warps);
      for (const int warp : warps) run_warp(warp);
      waiting = 0;
      for (Thread& thread : std::span(threads_).first(threads)) {
        if (thread.state != State::kAtBlock) continue;
        thread.state = State::kReady;
        ++waiting;
      }
      require(waiting == 0 || waiting == threads, "only part of a block reached a barrier");
      note_block_barrier();
    }
  }

  const std::array<std::uint64_t, 32>& wait(State state, Meeting meeting, std::uint64_t value,
                                            const void* call) {
    Thread& thread = *std::exchange(running, nullptr);
    thread.place = thread.path_through(call);
    thread.state = state;
    thread.meeting = meeting;
    thread.value = value;
    thread.scheduler = std::move(thread.scheduler).resume();
    running = &thread;
    return met_;
  }

 private:
  Scheduler() : lanes_(32) { std::iota(lanes_.begin(), lanes_.end(), 0); }

  /// As far as it can go: the worst case for warps that should have waited for each other.
  void run_warp(int warp) {
    const auto own = std::span(threads_).subspan(32 * static_cast<std::size_t>(warp), 32);
    random_.shuffle(lanes_);
    do {
      // A rotation and a direction give any two lanes either order, for less than a shuffle.
      const std::uint32_t draw = random_.bits();
      for (std::uint32_t turn = 0; turn < 32; ++turn) {
        resume(32 * warp + lanes_[(draw + ((draw & 32) != 0 ? turn : -turn)) % 32]);
      }
      for (int lane = 0; lane < 32; ++lane) {
        require(own[lane].state == own[0].state && own[lane].place == own[0].place,
                "the lanes of a warp diverged where all must meet");
        met_[lane] = own[lane].value;
      }
      if (own[0].meeting == Meeting::kBarrier) note_warp_barrier(warp);
    } while (own[0].state == State::kAtWarp);
  }

  void resume(int index) {
    Thread& thread = threads_[index];
    if (thread.state == State::kDone) return;
    if (!thread.fiber) {
      thread.fiber =
          context::fiber(std::allocator_arg, context::protected_fixedsize_stack(256 << 10),
                         [this, &thread](context::fiber&& scheduler) -> context::fiber {
                           thread.scheduler = std::move(scheduler);
                           running = &thread;
                           while (true) {
                             (*body_)();
                             wait(State::kDone, Meeting::kBarrier, 0, nullptr);
                           }
                         });
    }
    threadIdx.x = index;
    thread.fiber = std::move(thread.fiber).resume();
  }

  std::array<Thread, 1024> threads_;
  std::vector<int> lanes_;
  std::array<std::uint64_t, 32> met_{};
  const std::function<void()>* body_ = nullptr;
  Random random_;
};

}  // namespace

void run_block(int block, int threads, std::size_t shared_bytes,
               const std::function<void()>& thread) {
  note_block_start(shared_bytes);
  blockDim.x = threads;
  blockIdx.x = block;
  Scheduler::instance().run_block(threads, thread);
}

const std::array<std::uint64_t, 32>& meet_warp(Meeting kind, std::uint64_t value) {
  static constexpr std::array<std::uint64_t, 32> kNothing{};
  if (kind == Meeting::kBarrier && !controls().warp_barriers) return kNothing;
  return Scheduler::instance().wait(State::kAtWarp, kind, value, __builtin_return_address(0));
}

unsigned vote(bool condition) {
  const auto& votes = Scheduler::instance().wait(State::kAtWarp, Meeting::kVote, condition ? 1 : 0,
                                                 __builtin_return_address(0));
  unsigned bits = 0;
  for (int lane = 0; lane < 32; ++lane) bits |= static_cast<unsigned>(votes[lane]) << lane;
  return bits;
}

void block_barrier() {
  if (controls().block_barriers)
    Scheduler::instance().wait(State::kAtBlock, Meeting::kBarrier, 0, __builtin_return_address(0));
}

void enter_function(const void* caller) {
  if (running == nullptr) return;
  const std::uint64_t path = running->path_through(caller);
  require(++running->depth < std::ssize(running->paths), "calls nest too deeply");
  running->paths[running->depth] = path;
}

void leave_function() {
  if (running != nullptr) --running->depth;
}

void require(bool condition, const char* fault) {
  if (condition) return;
  std::fprintf(stderr, "emulated GPU, block %u: %s\n", blockIdx.x, fault);
  std::abort();
}

}  // namespace atta::emulator
