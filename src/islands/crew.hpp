#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "io/results/run_record.hpp"
#include "src/islands/mailbox.hpp"
#include "src/islands/snapshot.hpp"

namespace atta {

/// With kLatest, a parcel is not sent to a receiver that has yet to pick up the one before, and it
/// replaces one that waits there. A sender's last always arrives.
enum class Delivery { kAll, kLatest };

/// What the root knows at the end.
struct CrewReport {
  std::vector<io::ColonyRecord> briefs;  ///< by rank
  std::optional<Failure> failure;        ///< of the lowest rank that failed
};

/// One rank's dealings with the others. Parcels go to its neighbours. All else goes through the
/// root, which sends each rank exactly one order to stop.
///
/// Every stream of letters has a marked end, and `finish` reads each to its end. So the ranks may
/// stop at any time, for any reason, and none waits forever.
class Crew {
 public:
  /// Collective. `parcels` are those that wait from before.
  Crew(const World& world, std::vector<int> senders, std::vector<int> receivers,
       ParcelQueues parcels, Delivery delivery, SnapshotHooks hooks = {});

  const std::vector<int>& senders() const { return senders_; }

  /// Reads the letters that have come. It may note the island's state, which must be fit to save.
  void poll();

  void send(const Parcel& parcel);
  /// The oldest parcel from a sender that was not taken yet.
  std::optional<Parcel> take(int sender);
  /// Whether the sender has stopped for good, and `take` has given all.
  bool exhausted(int sender) const;
  /// Whether a receiver that still works has left several parcels waiting. On a ring, nothing else
  /// keeps a rank from getting as many exchanges ahead of it as there are ranks.
  bool is_far_ahead() const;
  /// Those not taken yet, but for the last ones: a sender that has stopped says so again on
  /// resuming.
  ParcelQueues waiting_parcels() const;
  void drop_parcels() { parcels_.clear(); }

  /// Asks all ranks to stop. A checkpoint under way is given up.
  void call_halt();
  /// Reads letters, and leaves the core to others.
  void wait_until(const std::function<bool()>& is_done, const std::function<void()>& meanwhile);
  bool halted() const { return halted_; }

  /// On the root, where `poll` may be called. Starts a checkpoint if the last one was finished so
  /// many seconds ago. One that fails halts the run with that failure.
  void save_if_due(double period);

  /// Passes a rank's best cost to the root, unless the last is still under way.
  void report_best(double cost);
  /// On the root, the least cost reported.
  double best_reported() const { return best_reported_; }

  /// Sends the last parcel and this rank's brief record, then waits for all that is owed to this
  /// rank, calling `while_waiting`. The result is empty except on the root.
  CrewReport finish(Parcel last, const io::ColonyRecord& brief,
                    const std::optional<Failure>& failure,
                    const std::function<void()>& while_waiting);

 private:
  enum Kind {
    kParcel,
    kMarker,
    kReceipt,      ///< to a sender, for a parcel that was taken
    kLastReceipt,  ///< no more will be
    kBest,
    kHaltRequest,
    kBrief,
    kFrame,
    kFarewell,  ///< the last to the root, with any failure
    kSaveOrder,
    kHalt,
  };

  bool may_be_dropped(const Parcel& parcel) const {
    return delivery_ == Delivery::kLatest && !parcel.last;
  }
  /// The root reads its own at once.
  void tell_root(Kind kind, std::string bytes = {});
  void read(const Letter& letter);
  void read_parcel(const Letter& letter);
  void read_at_root(const Letter& letter);
  void begin_snapshot(std::int64_t number);
  void save_if_marked();

  const World& world_;
  Mailbox mailbox_;
  std::vector<int> senders_;
  std::vector<int> receivers_;
  ParcelQueues parcels_;
  Delivery delivery_;
  std::map<int, int> untaken_;  ///< parcels, by receiver that has not sent its last receipt
  std::set<int> finished_senders_;
  std::set<int> paused_senders_;
  bool has_sent_last_ = false;
  bool halt_requested_ = false;
  bool halted_ = false;
  double best_reported_ = kInfinity;
  std::optional<Failure> failure_;

  SnapshotHooks hooks_;
  std::int64_t snapshots_begun_ = 0;
  std::optional<Snapshot> snapshot_;

  // On the root.
  std::optional<Stopwatch> since_commit_{Stopwatch()};  ///< nothing while one is under way
  std::map<int, std::string> frames_;
  std::map<int, io::ColonyRecord> briefs_;
  std::map<int, Failure> failures_;
  int farewells_ = 0;
};

}  // namespace atta
