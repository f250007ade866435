#pragma once

#include <algorithm>
#include <vector>

#include "colonies/tour/model/metric.hpp"
#include "colonies/tour/model/neighbour_lists.hpp"

namespace atta::tour {

/// An edge's length in both directions.
struct TwoWayLength {
  Length forth = 0;
  Length back = 0;

  Length least() const { return std::min(forth, back); }
  /// What turning it round costs.
  Length skew() const { return back - forth; }
};

/// Keeps those of the candidate edges at hand, since a large matrix misses the cache.
class TwoWayLengths {
 public:
  /// Both must outlive this, and stay as they are.
  TwoWayLengths(const Metric& metric, const NeighbourLists& lists)
      : metric_(&metric), lists_(&lists) {
    for (int from = 0; from < metric.size(); ++from) {
      for (const int to : lists.of(from)) {
        const TwoWayLength both =
            listed_.emplace_back(TwoWayLength{metric(from, to), metric(to, from)});
        means_.push_back(metric.is_one_way(from, to) ? both.least() : both.forth + both.skew() / 2);
      }
    }
  }

  /// Of the directions that exist.
  Length mean(int node, int slot) const { return means_[lists_->first(node) + slot]; }
  TwoWayLength listed(int node, int slot) const { return listed_[lists_->first(node) + slot]; }
  TwoWayLength operator()(int from, int to) const {
    const auto near = lists_->of(from);
    for (int slot = 0; slot < lists_->width(); ++slot) {
      if (near[slot] == to) return listed(from, slot);
    }
    return {(*metric_)(from, to), (*metric_)(to, from)};
  }

 private:
  const Metric* metric_;
  const NeighbourLists* lists_;
  std::vector<TwoWayLength> listed_;
  std::vector<Length> means_;
};

}  // namespace atta::tour
