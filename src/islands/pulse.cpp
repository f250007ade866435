#include "src/islands/pulse.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "colonies/core/deadline.hpp"
#include "src/islands/mpi_turn.hpp"

namespace atta {
namespace {

enum BeatTag { kBeat, kLastBeat };

/// One rank's two links of the ring.
class BeatRing {
 public:
  /// Collective. The other calls need a turn.
  BeatRing() {
    const MpiTurn turn = take_turn_together();
    MPI_Comm_dup(MPI_COMM_WORLD, &ring_);
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(ring_, &rank);
    MPI_Comm_size(ring_, &size);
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
  bool is_sending() { return !is_done(request_); }

  MPI_Comm ring_ = MPI_COMM_NULL;
  int next_ = 0;
  MPI_Request request_ = MPI_REQUEST_NULL;
  bool has_sent_last_ = false;
  bool has_heard_last_ = false;
};

}  // namespace

Pulse::Pulse(double limit, std::function<void()> on_silence) {
  thread_ =
      std::thread([this, ring = BeatRing(), limit, on_silence = std::move(on_silence)]() mutable {
        // A job that was suspended as a whole has not been silent, so one pause counts for only so
        // much.
        constexpr double kLongestPause = 0.5;
        const double period = std::min(1.0, limit / 4);
        Stopwatch since_beat;
        for (double silence = 0; silence <= limit;) {
          const Stopwatch pause;
          std::this_thread::sleep_for(std::chrono::milliseconds(is_ending_ ? 2 : 50));
          // The main thread may be caught in a call with a rank that has just died.
          const MpiTurn turn = take_turn_within(kLongestPause);
          if (turn && (is_ending_ || since_beat.seconds() >= period)) {
            ring.send(is_ending_ ? kLastBeat : kBeat);
            since_beat = {};
          }
          silence = turn && ring.listen() ? 0 : silence + std::min(pause.seconds(), kLongestPause);
          if (turn && ring.is_over()) return;
        }
        on_silence();
      });
}

Pulse::~Pulse() {
  is_ending_ = true;
  thread_.join();
}

}  // namespace atta
