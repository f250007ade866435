#include "colonies/gpu/kernel_times.cuh"

#include <boost/core/demangle.hpp>
#include <cstdlib>
#include <deque>
#include <fstream>
#include <map>

#include "colonies/gpu/check.cuh"

namespace atta::gpu {
namespace {

class KernelTimes {
 public:
  explicit KernelTimes(const char* path) : file_(path) {}
  KernelTimes(const KernelTimes&) = delete;
  KernelTimes& operator=(const KernelTimes&) = delete;

  ~KernelTimes() {
    count_finished();
    file_ << "kernel,launches,seconds,warps,resident_warps,registers,stack_bytes,shared_bytes\n";
    for (const auto& [name, row] : rows_) {
      file_ << '"' << boost::core::demangle(name.c_str()) << "\"," << row.launches << ','
            << row.seconds << ',' << row.warps << ',' << row.resident_warps << ','
            << row.resources.numRegs << ',' << row.resources.localSizeBytes << ','
            << row.shared_bytes << '\n';
    }
  }

  void time(const Kernel& kernel, const std::function<void()>& launch) {
    count_finished();
    Row& row = rows_[kernel.job.name()];
    const std::size_t warps = kernel.blocks * kernel.block_threads / 32;
    if (warps > row.warps) {
      row.warps = warps;
      row.resident_warps = resident_blocks(kernel) * kernel.block_threads / 32;
      row.shared_bytes = kernel.shared_bytes;
      check(cudaFuncGetAttributes(&row.resources, kernel.function), "asking about a kernel");
    }
    cudaEvent_t start = mark();
    launch();
    running_.push_back({&row, start, mark()});
  }

 private:
  /// The resources are those of the widest launch.
  struct Row {
    std::size_t launches = 0;
    double seconds = 0;
    std::size_t warps = 0;
    int resident_warps = 0;
    std::size_t shared_bytes = 0;
    cudaFuncAttributes resources{};
  };
  struct Running {
    Row* row;
    cudaEvent_t start;
    cudaEvent_t end;
  };

  static cudaEvent_t mark() {
    cudaEvent_t event = nullptr;
    check(cudaEventCreate(&event), "timing a kernel");
    check(cudaEventRecord(event, nullptr), "timing a kernel");
    return event;
  }

  void count_finished() {
    for (; !running_.empty(); running_.pop_front()) {
      const auto [row, start, end] = running_.front();
      float milliseconds = 0;
      if (cudaEventElapsedTime(&milliseconds, start, end) != cudaSuccess) return;
      ++row->launches;
      row->seconds += milliseconds / 1000;
      cudaEventDestroy(start);
      cudaEventDestroy(end);
    }
  }

  std::ofstream file_;
  std::map<std::string, Row> rows_;
  std::deque<Running> running_;
};

}  // namespace

int resident_blocks(const Kernel& kernel) {
  int device = 0;
  int multiprocessors = 0;
  int blocks = 0;
  check(cudaGetDevice(&device), "asking about a device");
  check(cudaDeviceGetAttribute(&multiprocessors, cudaDevAttrMultiProcessorCount, device),
        "asking about a device");
  check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&blocks, kernel.function,
                                                      kernel.block_threads, kernel.shared_bytes),
        "asking about a kernel");
  return multiprocessors * blocks;
}

void timed(const Kernel& kernel, const std::function<void()>& launch) {
  static const char* const path = std::getenv("ATTA_KERNEL_TIMES");
  if (path == nullptr) return launch();
  // Made after the CUDA runtime has started, so it ends before that does.
  static KernelTimes times(path);
  times.time(kernel, launch);
}

}  // namespace atta::gpu
