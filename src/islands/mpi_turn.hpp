// The main thread and the Pulse take turns at MPI, so that it need not be thread-safe. UCX, on
// which most clusters' networks rest, is often built without that.
#pragma once

#include <mpi.h>

#include <functional>
#include <mutex>

namespace atta {

/// While it is held, no other thread calls MPI. No call under it may wait long for another rank.
using MpiTurn = std::unique_lock<std::timed_mutex>;

[[nodiscard]] MpiTurn take_turn();
/// It is not held if another thread keeps its turn for so long.
[[nodiscard]] MpiTurn take_turn_within(double seconds);
/// Collective. Waits for all ranks first, so that blocking collective calls under it are brief.
[[nodiscard]] MpiTurn take_turn_together();

/// Starts a request and waits for it, taking its own turns. Blocking calls spin, and would slow the
/// ranks that they wait for on a shared core.
void run_request(const std::function<void(MPI_Request*)>& start);

/// It needs a turn.
bool is_done(MPI_Request& request);
/// The ranks that share this one's memory. The World makes the first call, which is collective.
MPI_Comm this_node();

}  // namespace atta
