#include "colonies/tour/moves/k_opt.hpp"

#include <cassert>

#include "colonies/tour/moves/move_finders.hpp"
#include "colonies/tour/moves/reversing_graph.hpp"
#include "colonies/tour/moves/whole_graph.hpp"

namespace atta::tour {

KOpt::KOpt(const Preprocessing& preprocessing)
    : preprocessing_(&preprocessing), queued_(preprocessing.size(), 0) {
  if (const auto* lengths = preprocessing.two_way_lengths())
    reversals_.emplace(*lengths, preprocessing.size());
}

void KOpt::optimise(Tour& tour, const Deadline& deadline) {
  if (reversals_) reversals_->follow(tour);
  for (const int node : tour.order()) wake(node);
  bool late = false;
  while (queue_front_ < queue_.size()) {
    late = late || (queue_front_ % 256 == 255 && deadline.expired());
    if (late) {
      queued_[queue_[queue_front_++]] = 0;
    } else {
      improve_next(tour, discarded_);
      discarded_.clear();
    }
  }
}

void KOpt::repair(Tour& tour, UndoLog& undo_log) {
  if (reversals_) reversals_->follow(tour);
  while (queue_front_ < queue_.size()) improve_next(tour, undo_log);
}

void KOpt::wake(const KOptMove& move) {
  for (int end = 0; end < 2 * move.cuts; ++end) wake(move.ends[end]);
}

void KOpt::wake(int node) {
  if (queued_[node] != 0 || preprocessing_->size() < 3) return;
  if (queue_front_ == queue_.size()) {
    queue_.clear();
    queue_front_ = 0;
  }
  queued_[node] = 1;
  queue_.push_back(node);
}

bool KOpt::find_move(const Tour& tour, int node) {
  if (!reversals_)
    return KOptFinder<WholeGraph, Tour>{WholeGraph(*preprocessing_), tour}.find(node, move_);
  const ReversingGraph graph(*preprocessing_, tour, *reversals_);
  return KOptFinder<ReversingGraph, Tour>{graph, tour}.find(node, move_);
}

void KOpt::improve_next(Tour& tour, UndoLog& undo_log) {
  const int node = queue_[queue_front_++];
  queued_[node] = 0;
  if (!find_move(tour, node)) return;
  tour.try_move(move_, undo_log);
  if (reversals_) reversals_->follow(tour);
  assert(tour.length() == preprocessing_->metric().tour_length(tour.order()));
  wake(move_);
}

}  // namespace atta::tour
