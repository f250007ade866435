#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "colonies/core/random.hpp"

namespace atta {

/// How an ant picks among weighted choices.
enum class Selection {
  kRoulette,             ///< in proportion to the weights
  kIndependentRoulette,  ///< the largest weight × uniform; favours heavy choices more
  kGreedy,               ///< the largest weight
};

enum class Backend { kAuto, kCpu, kCuda };

/// For Parameters::scouts: as many as the device runs at once.
inline constexpr int kFillTheDevice = 0;

/// What one colony does. `Problem::resolve` fills in the empty values that the algorithm uses.
struct Parameters {
  std::string algorithm = "colony";
  std::optional<int> ants;
  std::optional<double> alpha;
  std::optional<double> beta;
  std::optional<double> persistence;  ///< share of a trail kept by each update
  std::optional<double> q0;           ///< share of greedy choices
  std::optional<int> candidates;      ///< 0 means all
  std::optional<int> population;
  std::optional<int> scouts;  ///< warps that search on a GPU
  std::optional<Selection> selection;
  std::optional<bool> local_search;
  int keep = 1;
  int threads = 1;
  Backend backend = Backend::kAuto;  ///< a colony takes kAuto as the CPU
  std::uint64_t seed = 1;
  int colony = 0;  ///< gives colonies with one seed different streams
  /// The run need not repeat, so the search may be as wide as the hardware allows.
  bool timed = false;

  /// Enough for the wide searches to pay on the host.
  bool has_many_threads() const { return timed && threads >= 8; }
  bool on_device() const { return backend == Backend::kCuda; }

  /// The stream of one ant. Iterations repeat streams after 2³².
  StreamKey stream_key(std::int64_t iteration, int ant) const {
    return {seed, static_cast<std::uint32_t>(colony), static_cast<std::uint32_t>(iteration),
            static_cast<std::uint32_t>(ant)};
  }
  /// That of the first scout, clear of the host's ants.
  StreamKey scout_key(std::int64_t iteration) const { return stream_key(iteration, 1 << 30); }
  Random stream(std::int64_t iteration, int ant) const {
    return Random(stream_key(iteration, ant));
  }
};

}  // namespace atta
