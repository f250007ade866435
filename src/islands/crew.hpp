#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/core/trail_shares.hpp"
#include "io/results/run_record.hpp"
#include "src/islands/mailbox.hpp"

namespace atta {

/// What one colony sends another.
struct Parcel {
  std::int64_t iteration = 0;
  Solution best;       ///< infeasible if there is none
  TrailShares trails;  ///< without rows if there are none
  bool last = false;
  bool paused = false;        ///< the last of this leg only
  bool goal_reached = false;  ///< the run's goal, not just the sender's limit
  std::int64_t bytes = 0;     ///< as it arrived

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& iteration& best& trails& last& paused& goal_reached& bytes;
  }
};

/// By sender, oldest first.
using ParcelQueues = std::map<int, std::deque<Parcel>>;

/// With kLatest, a parcel is not sent to a receiver that has yet to pick up the one before, and it
/// replaces one that waits there. A sender's last always arrives.
enum class Delivery { kAll, kLatest };

/// What a run ends with, on the root.
struct RunOutcome {
  std::vector<io::ColonyRecord> colonies;  ///< by rank
  std::optional<Failure> failure;          ///< of the lowest rank that failed
  TrailShares trails;                      ///< of the root, if the task asks for them
};

/// One rank's dealings with the others. Parcels go to its neighbours. All else goes through the
/// root, which sends each rank exactly one order to stop.
///
/// Every stream of letters has a marked end, and `finish` reads each to its end. So the ranks may
/// stop at any time, for any reason, and none waits forever.
class Crew {
 public:
  /// Collective. Parcels wait in `parcels`, which must outlive this. Those that are left at the end
  /// stay there for the next crew.
  Crew(const World& world, std::vector<int> senders, std::vector<int> receivers,
       ParcelQueues& parcels, Delivery delivery);

  const std::vector<int>& senders() const { return senders_; }

  /// Reads the letters that have come.
  void poll();

  void send(const Parcel& parcel);
  /// The oldest parcel from a sender that was not taken yet.
  std::optional<Parcel> take(int sender);
  /// Whether the sender has stopped for good, and `take` has given all.
  bool exhausted(int sender) const;

  /// Asks all ranks to stop.
  void call_halt();
  bool halted() const { return halted_; }

  /// Passes a rank's best cost to the root, unless the last is still under way.
  void report_best(double cost);
  /// On the root, the least cost reported.
  double best_reported() const { return best_reported_; }

  /// Sends the last parcel and this rank's record, then waits for all that is owed to this rank,
  /// calling `while_waiting`. The outcome is empty except on the root.
  RunOutcome finish(Parcel last, io::ColonyRecord record, const std::optional<Failure>& failure,
                    const std::function<void()>& while_waiting);

 private:
  enum Kind { kParcel, kBest, kHaltRequest, kRecord, kHalt };

  bool may_be_dropped(const Parcel& parcel) const {
    return delivery_ == Delivery::kLatest && !parcel.last;
  }
  void post(int receiver, Kind kind, std::string bytes = {});
  void read(const Letter& letter);
  void file_record(io::ColonyRecord record, const Failure& failure);

  const World& world_;
  Mailbox mailbox_;
  std::vector<int> senders_;
  std::vector<int> receivers_;
  ParcelQueues& parcels_;
  Delivery delivery_;
  std::set<int> finished_senders_;
  std::set<int> paused_senders_;
  bool halt_requested_ = false;
  bool halted_ = false;
  double best_reported_ = kInfinity;
  std::map<int, io::ColonyRecord> records_;
  std::map<int, Failure> failures_;
};

}  // namespace atta
