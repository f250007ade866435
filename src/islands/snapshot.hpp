#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "src/islands/parcel.hpp"

namespace atta {

/// One rank's part of a checkpoint that is taken while the ranks work (Chandy and Lamport 1985).
/// A rank notes its state when it first hears of the checkpoint, and sends a marker after its
/// parcels so far. The parcels that reach it between then and their sender's marker were under way,
/// and are saved with the state. So the parts fit together, though no rank waits for another.
struct Snapshot {
  /// Saves the noted state with these parcels, and returns the rank's frame. May throw.
  using Save = std::function<std::string(ParcelQueues)>;

  Save save;
  ParcelQueues parcels;
  std::set<int> unmarked_senders;

  void note(int sender, const Parcel& parcel) {
    if (parcel.last) {
      unmarked_senders.erase(sender);
    } else if (unmarked_senders.contains(sender)) {
      parcels[sender].push_back(parcel);
    }
  }
};

/// What a crew needs of its island to take checkpoints.
struct SnapshotHooks {
  /// Notes the island's state as it is now.
  std::function<Snapshot::Save()> note_state;
  /// On the root, with each rank's frame. May throw.
  std::function<void(const std::vector<std::string>&)> commit;
};

}  // namespace atta
