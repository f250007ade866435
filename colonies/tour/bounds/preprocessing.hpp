#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "colonies/core/bound.hpp"
#include "colonies/core/deadline.hpp"
#include "colonies/tour/model/metric.hpp"
#include "colonies/tour/model/neighbour_lists.hpp"
#include "colonies/tour/model/proximity.hpp"
#include "colonies/tour/model/two_way_lengths.hpp"

namespace atta::tour {

struct Relaxation;

/// What is worked out about an instance before the search: the bound, reduced lengths and candidate
/// lists. It never changes afterwards, and all threads share it.
class Preprocessing {
 public:
  /// The deadline can weaken the bound and the ranking of arcs, but the preprocessing is always
  /// usable.
  Preprocessing(std::shared_ptr<const Instance> instance, int threads, const Deadline& deadline);
  Preprocessing(const Preprocessing&) = delete;
  Preprocessing& operator=(const Preprocessing&) = delete;

  const Instance& instance() const { return metric_.instance(); }
  int size() const { return metric_.size(); }
  /// With the bound's dual values as potentials.
  const Metric& metric() const { return metric_; }
  const Proximity& proximity() const { return proximity_; }
  const Bound& bound() const { return bound_; }
  /// The same, raised to the cost of a tour that is above it only by the rounding of its arcs. That
  /// rounding follows the largest arc, so it matters most where the tour costs about 0.
  Bound bound(double best_cost) const;

  /// The arcs that moves may add, likeliest first, and their lengths in the same layout.
  const NeighbourLists& candidate_lists() const { return candidate_lists_; }
  const std::vector<Length>& candidate_lengths() const { return candidate_lengths_; }

  /// Not null if costs are asymmetric, but so nearly symmetric that moves should reverse stretches.
  /// The candidates are then edges, for either direction.
  const TwoWayLengths* two_way_lengths() const {
    return two_way_lengths_ ? &*two_way_lengths_ : nullptr;
  }
  /// Whether the search tells tours apart by their edges, and not by their arcs.
  bool is_undirected() const { return metric_.symmetric() || two_way_lengths_; }

  /// A tour that the bound gave for free, or nothing.
  const std::vector<int>& tour() const { return tour_; }

 private:
  void relax(int threads, const Deadline& deadline);
  Relaxation relax_asymmetric(int threads, const Deadline& deadline) const;
  void raise_bound(Length length);

  Metric metric_;
  Proximity proximity_;
  Bound bound_;
  NeighbourLists candidate_lists_;
  std::vector<Length> candidate_lengths_;
  std::optional<TwoWayLengths> two_way_lengths_;
  std::vector<int> tour_;
};

}  // namespace atta::tour
