#include "colonies/tour/bounds/near_symmetry.hpp"

#include <algorithm>
#include <utility>

#include "colonies/tour/tuning.hpp"

namespace atta::tour {

namespace {

/// `spread(node)` is what the last of its listed arcs costs beyond the first.
template <class Spread>
bool are_skews_mild(const Metric& metric, const NeighbourLists& lists, const Spread& spread) {
  int mild = 0;
  int all = 0;
  for (int from = 0; from < metric.size(); ++from) {
    const double limit = ReversalTuning::kMildSkew * static_cast<double>(spread(from));
    for (const int to : lists.of(from).first(ReversalTuning::kArcsJudged)) {
      if (metric.instance().link_cost(from, to) == kInfinity) continue;
      ++all;
      const auto skew = static_cast<double>(std::abs(metric(to, from) - metric(from, to)));
      mild += !metric.is_one_way(from, to) && skew <= limit ? 1 : 0;
    }
  }
  return mild >= ReversalTuning::kShareMild * all;
}

}  // namespace

bool looks_nearly_symmetric(const Metric& metric, const NeighbourLists& nearest) {
  return are_skews_mild(metric, nearest, [&](int node) {
    return metric(node, nearest.of(node).back()) - metric(node, nearest.of(node).front());
  });
}

bool is_nearly_symmetric(const Metric& metric, const Relaxation& relaxation) {
  if (relaxation.reduced_lengths.empty()) return false;
  const NeighbourLists& lists = *relaxation.candidate_lists;
  return are_skews_mild(metric, lists, [&](int node) {
    const auto reduced =
        std::span(relaxation.reduced_lengths).subspan(lists.first(node), lists.width());
    return reduced.back() - reduced.front();
  });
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
