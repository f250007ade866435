#pragma once

#include <memory>
#include <vector>

#include "colonies/core/bound.hpp"
#include "colonies/core/deadline.hpp"
#include "colonies/tour/metric.hpp"
#include "colonies/tour/neighbour_lists.hpp"
#include "colonies/tour/proximity.hpp"

namespace atta::tour {

/// What is worked out about an instance before the first ant sets off. It never changes afterwards,
/// and all threads share it.
class Survey {
 public:
  /// The deadline can weaken the bound and the ranking of arcs, but the survey is always usable.
  Survey(std::shared_ptr<const Instance> instance, int threads, const Deadline& deadline);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  const Instance& instance() const { return metric_.instance(); }
  int size() const { return metric_.size(); }
  /// With the bound's dual values as potentials.
  const Metric& metric() const { return metric_; }
  const Proximity& proximity() const { return proximity_; }
  const Bound& bound() const { return bound_; }

  /// The arcs that moves may add, likeliest first, and their lengths in the same layout.
  const NeighbourLists& promising() const { return promising_; }
  const std::vector<Length>& promising_lengths() const { return promising_lengths_; }

  /// A tour that the bound gave for free, or nothing.
  const std::vector<int>& tour() const { return tour_; }

 private:
  void relax(int threads, const Deadline& deadline);
  void raise_bound(Length length);

  Metric metric_;
  Proximity proximity_;
  Bound bound_;
  NeighbourLists promising_;
  std::vector<Length> promising_lengths_;
  std::vector<int> tour_;
};

}  // namespace atta::tour
