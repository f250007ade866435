#include "colonies/gpu/top_k.cuh"

#include <algorithm>

#include "colonies/gpu/launch.cuh"

namespace atta::gpu {
namespace {

/// Writes −1 for the places that stay empty.
struct RankAnts {
  const Score* scores;
  int ants;
  int places;
  Ranked* winners;

  /// Twins have equal keys, so only the last few winners can be this ant's.
  __device__ bool has_twin(int ant, int placed) const {
    while (--placed >= 0 && winners[placed].key == scores[ant].key) {
      if (scores[winners[placed].item].fingerprint == scores[ant].fingerprint) return true;
    }
    return false;
  }

  __device__ void operator()(std::size_t thread) const {
    Ranked last{INT64_MIN, -1};
    for (int place = 0; place < places; ++place) {
      Ranked best;
      for (auto ant = static_cast<int>(thread); ant < ants; ant += kBlockThreads) {
        const Ranked own{scores[ant].key, ant};
        if (last < own && own < best && !has_twin(ant, place)) best = own;
      }
      last = block_min(best);
      if (thread == 0) winners[place] = last;
      __syncthreads();
    }
  }
};

struct CopyWinners {
  const Ranked* winners;
  const int* choices;
  std::size_t width;
  int* copies;

  __device__ void operator()(std::size_t index) const {
    const int ant = winners[index / width].item;
    if (ant >= 0) copies[index] = choices[ant * width + index % width];
  }
};

}  // namespace

DeviceTopK::DeviceTopK(int places, int width)
    : width_(width), ants_(places), choices_(static_cast<std::size_t>(places) * width) {}

std::vector<Winner> DeviceTopK::collect(const Score* scores, const int* choices, int ants,
                                        int places) {
  places = std::min({places, ants, static_cast<int>(ants_.size())});
  const std::size_t width = width_;
  launch_block(RankAnts{scores, ants, places, ants_.data()});
  launch_threads(places * width, CopyWinners{ants_.data(), choices, width, choices_.data()});
  std::vector<Ranked> ranked = ants_.download(places);
  std::erase_if(ranked, [](const Ranked& winner) { return winner.item < 0; });
  if (ranked.empty()) throw std::runtime_error("the GPU ranked no ant");
  const std::vector<int> copies = choices_.download(ranked.size() * width);
  std::vector<Winner> winners;
  for (const auto [key, ant] : ranked) {
    const auto own = std::span(copies).subspan(winners.size() * width, width);
    winners.push_back({ant, key, {own.begin(), own.end()}});
  }
  return winners;
}

}  // namespace atta::gpu
