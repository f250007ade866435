#include "src/islands/node_counter.hpp"

#include <atomic>

#include "src/islands/mpi_turn.hpp"

namespace atta {
namespace {

/// Null on all ranks of the node if MPI cannot give it to all.
std::int64_t* shared_counts(MPI_Comm node, bool is_keeper) {
  MPI_Comm_set_errhandler(node, MPI_ERRORS_RETURN);
  std::int64_t* counts = nullptr;
  MPI_Win window = MPI_WIN_NULL;
  MPI_Aint bytes = is_keeper ? 2 * sizeof *counts : 0;
  int unit = 1;
  const bool made =
      MPI_Win_allocate_shared(bytes, unit, MPI_INFO_NULL, node, &counts, &window) == MPI_SUCCESS &&
      MPI_Win_shared_query(window, 0, &bytes, &unit, &counts) == MPI_SUCCESS;
  for (int turn = 0; made && is_keeper && turn < 2; ++turn) std::atomic_ref(counts[turn]).store(0);
  MPI_Comm_set_errhandler(node, MPI_ERRORS_ARE_FATAL);
  int made_by_all = made ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &made_by_all, 1, MPI_INT, MPI_MIN, node);
  return made_by_all != 0 ? counts : nullptr;
}

}  // namespace

NodeCounter::NodeCounter(const World& world) : ranks_{world.rank()} {
  if (world.size() == 1) return;
  const std::vector<std::string> neighbours = world.on_this_node(std::to_string(world.rank()));
  const MpiTurn turn = take_turn_together();
  if (neighbours.size() > 1) counts_ = shared_counts(this_node(), world.local_rank() == 0);
  if (counts_ == nullptr) return;
  is_keeper_ = world.local_rank() == 0;
  ranks_.clear();
  for (const std::string& rank : neighbours) ranks_.push_back(std::stoi(rank));
}

void NodeCounter::begin_round() {
  if (is_keeper_) std::atomic_ref(counts()[turn_]).store(0);
  turn_ = 1 - turn_;
}

std::int64_t NodeCounter::next() { return std::atomic_ref(counts()[turn_]).fetch_add(1); }

}  // namespace atta
