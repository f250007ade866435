#pragma once

#include <cstdint>
#include <string>

#include "colonies/core/bound.hpp"
#include "colonies/core/deadline.hpp"
#include "colonies/core/elite_set.hpp"
#include "colonies/trails/trail_matrix.hpp"

namespace atta {

/// What one iteration did.
struct Step {
  double best_cost = kInfinity;  ///< of this iteration; infinite if nothing was feasible
  std::int64_t ants = 0;
  bool exhausted = false;  ///< further iterations would find nothing new
  double device_gain = 0;  ///< of the fall in the colony's best cost, what ants on a GPU brought
};

/// The fall between two best costs; none for finding the first feasible solution.
constexpr double gain_from(double before, double after) {
  return before < kInfinity ? before - after : 0;
}

/// A colony in a checkpoint. All but `search` means the same to every version of atta.
struct SavedColony {
  std::vector<Solution> solutions;  ///< its elite
  std::vector<TrailMatrix> trails;  ///< those that it exchanges first; none if it keeps none
  std::int64_t iterations = 0;
  /// The rest, which only the algorithm can read. One that has been redesigned passes over the
  /// layouts that it no longer has, and none has layout 0.
  int search_layout = 0;
  std::string search;

  bool operator==(const SavedColony&) const = default;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& solutions& trails& iterations& search_layout& search;
  }
};

/// One colony searching one instance. Islands and results know the problems through this alone.
///
/// The same calls with the same parameters give the same results on any number of threads, as long
/// as no deadline cuts work short.
class Colony {
 public:
  virtual ~Colony() = default;

  /// Runs one iteration. Past the deadline it returns early, with at least one ant built.
  virtual Step step(const Deadline& deadline) = 0;

  virtual const EliteSet& elite() const = 0;
  virtual Bound bound() const = 0;

  /// Takes in a migrant or a warm start, which it re-costs. Afterwards the best solution is no
  /// worse than it. Returns whether the colony changed.
  virtual bool offer(const Solution& solution) = 0;

  /// Each row sums to 1. An algorithm without trails gives no rows and an entropy of NaN.
  virtual TrailMatrix trail_shares() const = 0;
  /// Moves the trails towards another colony's by `weight`, from 0 to 1.
  virtual void blend_trails(const TrailMatrix& other, double weight) = 0;
  /// Learns from the solution that another colony's trails point to, if the algorithm can.
  virtual void follow_trails(const TrailMatrix& /*other*/, const Deadline& /*deadline*/) {}
  /// Whether a receiver gains more from the trails and the best solution than from that alone.
  virtual bool trails_are_worth_sending() const { return false; }
  /// From 1 when all choices have equal trails to 0 when each decision has only one.
  virtual double trail_entropy() const = 0;

  /// Goes on with the host alone, if the device only helps it. Returns whether it did so.
  virtual bool leave_device() { return false; }

  /// A new colony with the same instance, parameters and set-up that loads this continues exactly
  /// as this one would.
  virtual SavedColony save() const = 0;
  virtual void load(SavedColony saved) = 0;
};

}  // namespace atta
