#pragma once

#include "colonies/tour/moves/part.hpp"

namespace atta::tour {

/// A warp's tour of a Part, with the nodes from which local search has still to look. It is the
/// Cycle of move_finders.hpp.
class PartTour {
 public:
  /// The order that the part was cut in, with all nodes awake if `awake`.
  template <class Warp>
  ATTA_PORTABLE void reset(int size, bool awake) {
    Warp::once([&] {
      size_ = size;
      queue_front_ = 0;
      queue_size_ = awake ? size : 0;
    });
    Warp::each(size, [&](int node) {
      order_[node] = position_[node] = kept_[node] = queue_[node] = node;
      queued_[node] = awake ? 1 : 0;
    });
  }

  ATTA_PORTABLE constexpr int size() const { return size_; }
  ATTA_PORTABLE constexpr int at(int place) const { return order_[place]; }
  ATTA_PORTABLE constexpr int position(int node) const { return position_[node]; }
  ATTA_PORTABLE constexpr int next(int node) const { return order_[wrap(position_[node] + 1)]; }
  ATTA_PORTABLE constexpr int previous(int node) const {
    return order_[wrap(position_[node] + size_ - 1)];
  }
  ATTA_PORTABLE constexpr int steps(int from, int to) const {
    return wrap(position_[to] - position_[from] + size_);
  }
  ATTA_PORTABLE constexpr bool has_arc(int from, int to, bool either_way) const {
    const int ahead = steps(from, to);
    return ahead == 1 || (either_way && ahead == size_ - 1);
  }

  /// Makes the move if it leaves one cycle, and wakes its ends. Returns its gain, or else 0.
  template <class Warp>
  ATTA_PORTABLE Length try_move(const KOptMove& move) {
    Reconnection plan;
    if (!plan.plan(*this, move)) return 0;
    Warp::each(plan.count, [&](int step) { moving_[step] = order_[wrap(plan.first + step)]; });
    for (int index = 0, target = plan.first; index + 1 < move.cuts; ++index) {
      const Reconnection::Piece piece = plan.pieces[index];
      Warp::each(piece.count, [&](int step) {
        put(moving_[piece.offset + (piece.reversed ? piece.count - 1 - step : step)],
            wrap(target + step));
      });
      target = wrap(target + piece.count);
    }
    Warp::once([&] {
      for (int end = 0; end < 2 * move.cuts; ++end) wake(move.ends[end]);
    });
    return move.gain;
  }

  /// Makes k-opt moves from the nodes that are awake until none is, and returns the gain. A warp's
  /// lanes look from the next 32, and the first that finds a move makes it.
  template <class Warp>
  ATTA_PORTABLE Length repair(const Part& part) {
    const KOptFinder<Part, PartTour> finder{part, *this};
    Length gain = 0;
    KOptMove move;
    while (queue_size_ > 0) {
      const int waiting = queue_size_;
      const int idle = Warp::first(waiting, move, [&](int index, KOptMove& found) {
        return finder.find(queue_[wrap(queue_front_ + index)], found);
      });
      put_to_sleep<Warp>(idle < waiting ? idle + 1 : waiting);
      if (idle < waiting) gain += try_move<Warp>(move);
    }
    return gain;
  }

  /// The tour as it is becomes the one that `revert` goes back to.
  template <class Warp>
  ATTA_PORTABLE void keep() {
    Warp::each(size_, [&](int place) { kept_[place] = order_[place]; });
  }
  template <class Warp>
  ATTA_PORTABLE void revert() {
    Warp::each(size_, [&](int place) { put(kept_[place], place); });
  }

 private:
  ATTA_PORTABLE constexpr int wrap(int place) const {
    return place >= size_ ? place - size_ : place;
  }
  ATTA_PORTABLE constexpr void put(int node, int place) {
    order_[place] = node;
    position_[node] = place;
  }
  ATTA_PORTABLE constexpr void wake(int node) {
    if (queued_[node] != 0) return;
    queued_[node] = 1;
    queue_[wrap(queue_front_ + queue_size_++)] = node;
  }
  template <class Warp>
  ATTA_PORTABLE void put_to_sleep(int count) {
    Warp::each(count, [&](int index) { queued_[queue_[wrap(queue_front_ + index)]] = 0; });
    Warp::once([&] {
      queue_front_ = wrap(queue_front_ + count);
      queue_size_ -= count;
    });
  }

  int size_;
  int queue_front_;
  int queue_size_;
  int order_[Part::kMostNodes];
  int position_[Part::kMostNodes];
  int kept_[Part::kMostNodes];
  int moving_[Part::kMostNodes];
  int queue_[Part::kMostNodes];  ///< a ring
  int queued_[Part::kMostNodes];
};

}  // namespace atta::tour
