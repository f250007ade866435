#pragma once

#include "colonies/tour/model/metric.hpp"

namespace atta::tour {

/// A move that cuts a tour at a few edges and joins the pieces anew.
struct KOptMove {
  static constexpr int kMaxCuts = 6;

  int cuts = 0;
  /// Cut i is between `ends[2i]` and `ends[2i + 1]`, which are neighbours in the tour.
  /// No edge is cut twice.
  int ends[2 * kMaxCuts]{};
  /// `ends[i]` gets a new edge to `ends[partner[i]]`.
  int partner[2 * kMaxCuts]{};
  /// By how much the tour gets shorter.
  Length gain = 0;

  ATTA_PORTABLE constexpr void join(int i, int j) {
    partner[i] = j;
    partner[j] = i;
  }
};

/// How a move rearranges a tour's array. The longest piece stays where it is; the others are
/// reversed only if the new edges demand it.
struct Reconnection {
  struct Piece {
    int offset;  ///< from `first`, before the move
    int count;
    bool reversed;
  };

  int first = 0;  ///< so many places from this one on, round the end, are rewritten
  int count = 0;
  Piece pieces[KOptMove::kMaxCuts - 1]{};  ///< in their new order; one fewer than cuts

  /// Returns whether the move leaves one cycle. The tour needs three nodes.
  template <class Cycle>
  ATTA_PORTABLE bool plan(const Cycle& tour, const KOptMove& move) {
    const int cuts = move.cuts;
    const auto wrap = [&](int place) { return place >= tour.size() ? place - tour.size() : place; };
    // `before[i]` is the end of cut i that comes first in the tour, and `place[i]` its position.
    int before[KOptMove::kMaxCuts]{};
    int place[KOptMove::kMaxCuts]{};
    for (int cut = 0, end = 0; cut < cuts; ++cut, end += 2) {
      before[cut] = tour.steps(move.ends[end], move.ends[end + 1]) == 1 ? end : end + 1;
      place[cut] = tour.position(move.ends[before[cut]]);
    }
    // Piece r runs from just after the r-th cut in the tour to the cut after that.
    int rank[KOptMove::kMaxCuts]{};
    int ranked[KOptMove::kMaxCuts]{};
    for (int cut = 0; cut < cuts; ++cut) {
      for (int other = 0; other < cuts; ++other) rank[cut] += place[other] < place[cut] ? 1 : 0;
      ranked[rank[cut]] = cut;
    }
    const auto cut_after = [&](int piece) { return ranked[piece + 1 == cuts ? 0 : piece + 1]; };
    const auto count_of = [&](int piece) {
      return wrap(place[cut_after(piece)] - place[ranked[piece]] + tour.size());
    };
    int longest = 0;
    for (int piece = 1; piece < cuts; ++piece) {
      if (count_of(piece) > count_of(longest)) longest = piece;
    }
    const int last_kept = place[cut_after(longest)];
    first = wrap(last_kept + 1);
    count = tour.size() - count_of(longest);

    int visits = 0;
    for (int exit = before[cut_after(longest)];;) {
      const int entry = move.partner[exit];
      const bool reversed = entry == before[entry / 2];
      const int at = rank[entry / 2];
      const int piece = reversed ? (at == 0 ? cuts : at) - 1 : at;
      if (piece == longest) return visits == cuts - 1;
      pieces[visits++] = {wrap(place[ranked[piece]] - last_kept + tour.size()), count_of(piece),
                          reversed};
      exit = reversed ? before[ranked[piece]] ^ 1 : before[cut_after(piece)];
    }
  }
};

}  // namespace atta::tour
