#pragma once

#include <span>
#include <vector>

#include "colonies/core/portable.hpp"
#include "colonies/gpu/buffer.hpp"
#include "colonies/gpu/warp.cuh"

namespace atta::gpu {

/// What an ant achieved. Equal solutions have equal scores; lower keys are better.
struct Score {
  std::int64_t key = 0;
  std::uint64_t fingerprint = 0;
};

struct Winner {
  int ant = 0;
  std::int64_t key = 0;
  std::vector<int> choices;
};

/// Finds the best distinct solutions among many on the device, and copies back only those.
class DeviceTopK {
 public:
  /// Each solution has `width` choices.
  DeviceTopK(int places, int width);

  /// Best first, and among equals the first ant. Both arrays are on the device, by ant.
  std::vector<Winner> collect(const Score* scores, const int* choices, int ants, int places);

 private:
  int width_;
  Buffer<Ranked> ants_;
  Buffer<int> choices_;
};

}  // namespace atta::gpu
