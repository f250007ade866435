#pragma once

#include <map>

#include "src/islands/island.hpp"

namespace atta {

/// One rank's post in a cooperating sweep. It keeps the latest parcel from each rank that sends to
/// it, and the last of its own previous run.
class Cooperation {
 public:
  /// Collective.
  Cooperation(const World& world, Topology topology);

  /// For a run, which hears only those of its group.
  Strangers strangers(int run, int group);
  void poll();
  /// Collective. Waits until no parcel is under way.
  void finish();

 private:
  enum Kind { kParcel, kEnd };
  struct Envelope {
    int run = 0;
    int group = 0;
    Parcel parcel;
  };

  void send(Envelope envelope, bool last);

  int rank_;
  Mailbox mailbox_;
  std::vector<int> receivers_;
  std::size_t senders_left_;
  std::map<int, Envelope> latest_;  ///< by rank
};

}  // namespace atta
