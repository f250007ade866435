#pragma once

#include <cstdint>
#include <vector>

#include "colonies/tour/moves/tour_arcs.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::tour {

/// Sums the deposits of many ants from many threads, in DepositRule's units.
class DepositSums {
 public:
  /// The table must outlive this.
  DepositSums(const ChoiceTable& table, bool symmetric, int threads);

  void add(const TourArcs& tour, std::uint64_t units, int thread);
  /// Adds the sums to the trails, for symmetric costs both ways, and starts again from zero.
  void lay(Trails& trails);

 private:
  const ChoiceTable* table_;
  bool symmetric_;
  int threads_;
  /// A sheet for each thread; complete tables are too large for that, and share one.
  std::vector<AlignedVector<std::uint64_t>> sheets_;
  std::vector<std::int32_t> reverse_slots_;  ///< of each listed arc in its target's row
};

}  // namespace atta::tour
