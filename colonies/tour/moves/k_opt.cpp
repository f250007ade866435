#include "colonies/tour/moves/k_opt.hpp"

#include <cassert>

#include "colonies/tour/moves/move_finders.hpp"
#include "colonies/tour/moves/whole_graph.hpp"

namespace atta::tour {

KOpt::KOpt(const Preprocessing& preprocessing)
    : preprocessing_(&preprocessing), queued_(preprocessing.size(), 0) {}

void KOpt::optimise(Tour& tour, const Deadline& deadline) {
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

void KOpt::improve_next(Tour& tour, UndoLog& undo_log) {
  const int node = queue_[queue_front_++];
  queued_[node] = 0;
  if (!KOptFinder<WholeGraph, Tour>{WholeGraph(*preprocessing_), tour}.find(node, move_)) return;
  tour.try_move(move_, undo_log);
  assert(tour.length() == preprocessing_->metric().tour_length(tour.order()));
  wake(move_);
}

}  // namespace atta::tour
