#include "src/islands/pulse.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "colonies/core/deadline.hpp"

namespace atta {
namespace {

enum BeatTag { kBeat, kLastBeat };

/// One rank's two links of the ring.
class BeatRing {
 public:
  explicit BeatRing(MPI_Comm ring) : ring_(ring) {
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(ring, &rank);
    MPI_Comm_size(ring, &size);
    next_ = (rank + 1) % size;
  }

  /// Does nothing while the beat before is under way.
  void send(BeatTag tag) {
    if (has_sent_last_ || is_sending()) return;
    MPI_Isend(nullptr, 0, MPI_BYTE, next_, tag, ring_, &request_);
    has_sent_last_ = tag == kLastBeat;
  }

  /// Whether the rank before has been heard, or has ended well.
  bool listen() {
    for (bool heard = has_heard_last_;; heard = true) {
      int found = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, ring_, &found, &status);
      if (found == 0) return heard;
      MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, ring_, MPI_STATUS_IGNORE);
      has_heard_last_ = status.MPI_TAG == kLastBeat;
    }
  }

  bool is_over() { return has_heard_last_ && has_sent_last_ && !is_sending(); }

 private:
  bool is_sending() {
    int done = 0;
    MPI_Test(&request_, &done, MPI_STATUS_IGNORE);
    return done == 0;
  }

  MPI_Comm ring_;
  int next_ = 0;
  MPI_Request request_ = MPI_REQUEST_NULL;
  bool has_sent_last_ = false;
  bool has_heard_last_ = false;
};

}  // namespace

Pulse::Pulse(double limit, std::function<void()> on_silence) {
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &communicator);
  thread_ = std::thread([this, communicator, limit, on_silence = std::move(on_silence)] {
    // A job that was suspended as a whole has not been silent, so one pause counts for only so
    // much.
    constexpr double kLongestPause = 0.5;
    const double period = std::min(1.0, limit / 4);
    BeatRing ring(communicator);
    double silence = 0;
    for (Stopwatch since_beat; !ring.is_over();) {
      const Stopwatch pause;
      std::this_thread::sleep_for(std::chrono::milliseconds(is_ending_ ? 2 : 50));
      if (is_ending_ || since_beat.seconds() >= period) {
        ring.send(is_ending_ ? kLastBeat : kBeat);
        since_beat = {};
      }
      silence = ring.listen() ? 0 : silence + std::min(pause.seconds(), kLongestPause);
      if (silence > limit) on_silence();
    }
  });
}

Pulse::~Pulse() {
  is_ending_ = true;
  thread_.join();
}

}  // namespace atta
