#pragma once

#include <deque>
#include <map>

#include "colonies/core/solution.hpp"
#include "colonies/trails/trail_matrix.hpp"

namespace atta {

/// What one colony sends another.
struct Parcel {
  std::int64_t iteration = 0;
  Solution best;       ///< infeasible if there is none
  TrailMatrix trails;  ///< without rows if there are none
  bool last = false;
  bool paused = false;        ///< its sender was halted, and may go on after a checkpoint
  bool goal_reached = false;  ///< the run's goal, not just the sender's limit
  std::int64_t bytes = 0;     ///< as it arrived

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& iteration& best& trails& last& paused& goal_reached& bytes;
  }
};

/// By sender, oldest first.
using ParcelQueues = std::map<int, std::deque<Parcel>>;

}  // namespace atta
