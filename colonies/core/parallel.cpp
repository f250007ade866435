#include "colonies/core/parallel.hpp"

#include <omp.h>

#include <exception>

namespace atta {

void parallel_for(int threads, int count, const std::function<void(int, int)>& work) {
  if (threads <= 1 || count <= 1) {
    for (int task = 0; task < count; ++task) work(task, 0);
    return;
  }
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (int task = 0; task < count; ++task) {
    try {
      work(task, omp_get_thread_num());
    } catch (...) {
#pragma omp critical(atta_parallel_failure)
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace atta
