// What the model assumes; docs/benchmarks.md gives it in words.
#pragma once

namespace atta::model {

inline constexpr double kSecondsToWakeCores = 20e-6;

inline constexpr int kWarps = 2048;
/// Of a warp against a core, in serial code.
inline constexpr double kWarpSlowdown = 20;
inline constexpr int kLanesOfAWarp = 32;
/// Lanes that each search by themselves wait for the slowest, which takes so many times the mean.
inline constexpr double kSlowestLane = 4;
inline constexpr double kSecondsForLanesToMeet = 100e-9;

inline constexpr double kSecondsToOpenADevice = 0.5;
inline constexpr double kSecondsForALaunchOrCopy = 20e-6;
inline constexpr double kBytesCopiedInASecond = 4e9;
inline constexpr double kBytesAllocatedInASecond = 20e9;

}  // namespace atta::model
