#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "colonies/tour/metric.hpp"

namespace atta::tour {

struct Finisher {
  Length length = 0;
  int ant = 0;
  std::uint64_t fingerprint = 0;  ///< of the arcs, wherever the tour starts
  std::vector<int> order;
};

/// The shortest distinct tours of an iteration; among equals, those of the first ants. What it
/// holds does not depend on the order of arrival.
class Podium {
 public:
  Podium(int places, bool symmetric) : places_(places), symmetric_(symmetric) {}

  bool admits(Length length, int ant) const;
  void offer(Length length, int ant, std::span<const int> order);

  /// Best first.
  const std::vector<Finisher>& finishers() const { return finishers_; }
  void clear() { finishers_.clear(); }

 private:
  int places_;
  bool symmetric_;
  std::vector<Finisher> finishers_;
};

}  // namespace atta::tour
