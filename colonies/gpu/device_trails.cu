#include "colonies/gpu/device_trails.cuh"

#include <algorithm>
#include <utility>

#include "colonies/gpu/launch.cuh"

namespace atta::gpu {
namespace {

struct Evaporate {
  float* levels;
  float kept;
  float low;
  float high;

  __device__ void operator()(std::size_t cell) const {
    levels[cell] = portable::min(portable::max(levels[cell] * kept, low), high);
  }
};

struct Imitate {
  float* levels;
  const std::int32_t* users;
  Imitation rule;

  __device__ void operator()(std::size_t cell) const {
    levels[cell] = rule(levels[cell], users[cell]);
  }
};

struct RefreshRow {
  AttractionView attraction;
  const float* visibility;
  float* weights;

  __device__ void operator()(int row) const {
    const std::size_t first = attraction.cell(row, 0);
    float largest = kLeastTrail;
    for (int slot = lane(); slot < attraction.width; slot += kLanes) {
      largest = portable::max(largest, attraction.levels[first + slot]);
    }
    const double scale = 1.0 / warp_max(largest);
    const double alpha = attraction.alpha;
    for (int slot = lane(); slot < attraction.width; slot += kLanes) {
      const double level = attraction.levels[first + slot] * scale;
      const double power = alpha == 1 ? level : alpha == 2 ? level * level : std::pow(level, alpha);
      weights[first + slot] = flushed_weight(power * visibility[first + slot]);
    }
  }
};

/// The mean entropy of the sampled rows, by one warp.
struct MeasureEntropy {
  AttractionView attraction;
  double* result;

  __device__ void operator()(int /*warp*/) const {
    const int sampled = entropy_rows(attraction.rows, attraction.width);
    double total = 0;
    for (std::int64_t sample = lane(); sample < sampled; sample += kLanes) {
      const float* levels =
          attraction.levels +
          attraction.cell(static_cast<int>(sample * attraction.rows / sampled), 0);
      double sum = 0;
      for (int slot = 0; slot < attraction.width; ++slot) sum += levels[slot];
      const auto scale = static_cast<float>(1 / sum);
      for (int slot = 0; slot < attraction.width; ++slot)
        total += entropy_term(levels[slot], scale);
    }
    total = warp_sum(total);
    if (lane() == 0) *result = total / sampled;
  }
};

}  // namespace

DeviceTrails::DeviceTrails(Attraction attraction, bool imitates)
    : mirror_(std::move(attraction)),
      targets_(std::span(table().targets(), table().is_complete() ? 0 : table().cells())),
      levels_(std::span(mirror_.view().levels, table().cells())),
      log_heuristic_(std::span(mirror_.view().log_heuristic, table().cells())),
      visibility_(mirror_.visibility()),
      weights_(table().cells()),
      users_(imitates ? table().cells() : 0),
      entropy_(1) {
  refresh();
}

AttractionView DeviceTrails::view() const {
  AttractionView result = mirror_.view();
  result.targets = targets_.data();
  result.levels = levels_.data();
  result.log_heuristic = log_heuristic_.data();
  result.weights = weights_.data();
  return result;
}

void DeviceTrails::evaporate(double persistence, float low, float high) {
  launch_threads(levels_.size(), Evaporate{levels(), static_cast<float>(persistence), low, high});
}

void DeviceTrails::imitate(std::span<const std::int32_t> users, const Imitation& rule) {
  users_.upload(users);
  launch_threads(levels_.size(), Imitate{levels(), users_.data(), rule});
}

void DeviceTrails::refresh() {
  launch_warps(table().rows(), RefreshRow{view(), visibility_.data(), weights_.data()});
}

double DeviceTrails::entropy() const {
  if (table().width() < 2) return 0;
  launch_warps(1, MeasureEntropy{view(), entropy_.data()});
  return std::clamp(entropy_.download(1)[0] / std::log(table().width()), 0.0, 1.0);
}

const Trails& DeviceTrails::read() const {
  levels_.download(mirror_.trails().levels());
  return mirror_.trails();
}

void DeviceTrails::edit(const std::function<void(Trails&)>& change) {
  read();
  change(mirror_.trails());
  levels_.upload(mirror_.trails().levels());
  refresh();
}

}  // namespace atta::gpu
