#pragma once

#include <algorithm>
#include <functional>

namespace atta {

/// Runs `work(task, thread)` for tasks 0 … count − 1 on up to `threads` threads, in any order.
/// `thread` is below `threads` and selects scratch space; results must not depend on it.
/// If tasks throw, one of the exceptions reaches the caller.
void parallel_for(int threads, int count, const std::function<void(int, int)>& work);

/// Runs `work(first, last)` over ranges that cover rows 0 … rows − 1. `work_per_row`, in simple
/// operations, keeps jobs that are cheaper than waking a thread on the calling one.
inline void parallel_rows(int threads, int rows, int work_per_row,
                          const std::function<void(int, int)>& work) {
  constexpr int kWorkPerRange = 8192;
  const int range = std::max(16, kWorkPerRange / std::max(1, work_per_row));
  parallel_for(threads, (rows + range - 1) / range, [&](int task, int /*thread*/) {
    work(task * range, std::min(rows, (task + 1) * range));
  });
}

}  // namespace atta
