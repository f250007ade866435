#include "src/islands/mpi_turn.hpp"

#include "src/islands/backoff.hpp"

namespace atta {
namespace {

std::timed_mutex& mpi_mutex() {
  static std::timed_mutex mutex;
  return mutex;
}

}  // namespace

MpiTurn take_turn() { return MpiTurn(mpi_mutex()); }

MpiTurn take_turn_within(double seconds) {
  return {mpi_mutex(), std::chrono::duration<double>(seconds)};
}

MpiTurn take_turn_together() {
  run_request([](MPI_Request* request) { MPI_Ibarrier(MPI_COMM_WORLD, request); });
  return take_turn();
}

void run_request(const std::function<void(MPI_Request*)>& start) {
  MPI_Request request = MPI_REQUEST_NULL;
  MpiTurn turn = take_turn();
  start(&request);
  // The steps of an ascent are shorter than a sleep.
  constexpr int kBusyPolls = 2000;
  const Backoff backoff;
  for (int polls = 0; !is_done(request); turn.lock()) {
    turn.unlock();
    ++polls < kBusyPolls ? std::this_thread::yield() : backoff.pause();
  }
}

bool is_done(MPI_Request& request) {
  int done = 0;
  MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  return done != 0;
}

MPI_Comm this_node() {
  static MPI_Comm node = MPI_COMM_NULL;
  if (node == MPI_COMM_NULL)
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  return node;
}

}  // namespace atta
