#pragma once

#include "colonies/core/problem.hpp"
#include "src/islands/parcel.hpp"
#include "src/islands/trace.hpp"

namespace atta {

/// All of an island but its colony. A rank's frame of a checkpoint is this, and the colony's state.
struct IslandState {
  io::ColonyRecord record;
  Trace trace;
  ParcelQueues parcels;         ///< that were not yet taken in; the crew holds them during a run
  Step step;                    ///< of the last iteration
  bool iteration_open = false;  ///< its exchange and its trace row are still to do
  std::size_t senders_heard = 0;
  double best = kInfinity;
  bool told_of_goal = false;
  /// The iteration at which the number of ranks last changed. No parcel from before is awaited.
  std::int64_t regrouped_at = 0;

  /// Forgets the exchange under way, since the neighbours are now others.
  void regroup() {
    parcels.clear();
    senders_heard = 0;
    regrouped_at = record.iterations;
  }

  /// Becomes the state of a rank that joins this one's run at the point that it has reached.
  void become_newcomer() {
    record.ants_built = record.messages = 0;
    record.gain = record.device_gain = 0;
    record.migrations.clear();
  }

  /// Takes over the counts of a rank that is gone.
  void absorb(const IslandState& other) {
    record.ants_built += other.record.ants_built;
    record.gain += other.record.gain;
    record.device_gain += other.record.device_gain;
    record.bound.value = std::max(record.bound.value, other.record.bound.value);
    for (const io::Migration& migration : other.record.migrations) record.log(migration);
    record.messages += other.record.messages - std::ssize(other.record.migrations);
  }

  static constexpr unsigned kArchiveVersion = 1;
  template <class Archive>
  void serialize(Archive& archive, unsigned version) {
    archive& record& trace& parcels& step.best_cost& step
        .exhausted& iteration_open& senders_heard& best& told_of_goal;
    if (version > 0) archive& regrouped_at;
  }
};

}  // namespace atta
