#include "colonies/network/search/move_statistics.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {

MoveStatistics::MoveStatistics(const std::vector<int>& extents) {
  for (const int extent : extents) kinds_.push_back({extent, std::max(1.0, std::sqrt(extent) / 3)});
}

// Time goes to the kinds in proportion to what they gain in it, but none is starved.
int MoveStatistics::draw(int favourite, Random& random) const {
  double best_rate = 0;
  double shortest = 1;
  for (const Kind& kind : kinds_) {
    if (kind.moves == 0) continue;
    best_rate = std::max(best_rate, kind.gain / kind.work);
    shortest = std::min(shortest, kind.work);
  }
  Ranking draws;
  for (int index = 0; index < std::ssize(kinds_); ++index) {
    const Kind& kind = kinds_[index];
    if (kind.extent == 0) continue;
    const double appeal = kind.moves == 0 || best_rate == 0
                              ? 1
                              : MoveTuning::kLeastAppeal + kind.gain / kind.work / best_rate;
    draws.add_by_weight(index,
                        appeal * (kind.moves == 0 ? 1 : shortest / kind.work) *
                            (index == favourite ? MoveTuning::kFavour : 1),
                        random);
  }
  return draws.size() > 0 ? draws.first(1).front() : -1;
}

int MoveStatistics::draw_size(int kind, Random& random) const {
  return std::clamp(static_cast<int>(kinds_[kind].size + random.uniform()), 1, kinds_[kind].extent);
}

void MoveStatistics::note(int kind, double gain, double work, bool is_finished) {
  using Tuning = MoveTuning;
  Kind& own = kinds_[kind];
  const double news = std::max(Tuning::kNews, 1.0 / ++own.moves);
  own.gain += news * (gain - own.gain);
  own.work += news * (work + 1e-9 - own.work);
  own.size = std::clamp<double>(own.size * (!is_finished ? Tuning::kShrinking
                                            : gain > 0   ? 1
                                                         : Tuning::kGrowth),
                                1, own.extent);
}

}  // namespace atta::network
