#include "colonies/tour/bounds/near_symmetry.hpp"

#include <algorithm>
#include <utility>

#include "colonies/tour/tuning.hpp"

namespace atta::tour {

namespace {

/// The mean skew of each node's first arcs, as a share of `spread(node)`, which is what the last of
/// its listed arcs costs beyond the first. No share counts for more than 1.
template <class Spread>
double mean_skew(const Metric& metric, const NeighbourLists& lists, const Spread& spread) {
  double sum = 0;
  for (int from = 0; from < metric.size(); ++from) {
    for (const int to : lists.of(from).first(ReversalTuning::kArcsJudged)) {
      const auto skew = static_cast<double>(std::abs(metric(to, from) - metric(from, to)));
      sum += std::min(1.0, skew / static_cast<double>(spread(from) + 1));
    }
  }
  return sum / ReversalTuning::kArcsJudged / metric.size();
}

}  // namespace

bool pairs_up_nodes(const Metric& metric, const NeighbourLists& nearest) {
  const auto spread = [&](int node) {
    return metric(node, nearest.of(node).back()) - metric(node, nearest.of(node).front());
  };
  return mean_skew(metric, nearest, spread) <= ReversalTuning::kMostSkewForPairs;
}

bool is_nearly_symmetric(const Metric& metric, const Relaxation& relaxation) {
  if (relaxation.reduced_lengths.empty()) return false;
  const NeighbourLists& lists = *relaxation.candidate_lists;
  const auto spread = [&](int node) {
    const auto reduced =
        std::span(relaxation.reduced_lengths).subspan(lists.first(node), lists.width());
    return reduced.back() - reduced.front();
  };
  return mean_skew(metric, lists, spread) <= ReversalTuning::kMostSkew;
}

void forget_directions(Relaxation& relaxation) {
  NeighbourLists& lists = *relaxation.candidate_lists;
  const int n = static_cast<int>(relaxation.leave.size());
  std::vector<std::vector<std::pair<Length, int>>> ranked(n);
  for (int from = 0; from < n; ++from) {
    for (int slot = 0; slot < lists.width(); ++slot) {
      const Length reduced = relaxation.reduced_lengths[lists.first(from) + slot];
      ranked[from].emplace_back(reduced, lists.of(from)[slot]);
      ranked[lists.of(from)[slot]].emplace_back(reduced, from);
    }
  }
  for (int node = 0; node < n; ++node) {
    std::ranges::stable_sort(ranked[node], {}, &std::pair<Length, int>::first);
    const auto list = lists.of(node);
    auto end = list.begin();
    for (const auto& [reduced, other] : ranked[node]) {
      if (end != list.end() && std::find(list.begin(), end, other) == end) *end++ = other;
    }
  }
  relaxation.enter = relaxation.leave;
}

}  // namespace atta::tour
