#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "colonies/tour/model/metric.hpp"

namespace atta::tour {

/// Summed over a tour's arcs, it tells tours apart wherever they start.
ATTA_PORTABLE constexpr std::uint64_t arc_fingerprint(int from, int to, bool symmetric) {
  const bool swap = symmetric && to < from;
  const std::uint64_t hash = keyed_bits(swap ? to : from, swap ? from : to);
  return hash * hash;
}

struct RankedTour {
  Length length = 0;
  int ant = 0;
  std::uint64_t fingerprint = 0;
  std::vector<int> order;
};

/// The shortest distinct tours of an iteration; among equals, those of the first ants. What it
/// holds does not depend on the order of arrival.
class BestTours {
 public:
  BestTours(int places, bool symmetric) : places_(places), symmetric_(symmetric) {}

  int places() const { return places_; }
  bool admits(Length length, int ant) const;
  void offer(Length length, int ant, std::span<const int> order);

  /// Best first.
  const std::vector<RankedTour>& tours() const { return tours_; }

 private:
  int places_;
  bool symmetric_;
  std::vector<RankedTour> tours_;
};

}  // namespace atta::tour
