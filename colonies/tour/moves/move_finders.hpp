// The moves of iterated local search, for whole tours on the host and for parts on either back end.
//
// A Cycle has `size`, `position`, `next`, `previous`, `steps` and `has_arc`, as Tour does. A Graph
// has `symmetric()`, `length(from, to)`, `width()`, and for each slot below that width
// `candidate(node, slot)` and `candidate_length(node, slot)`. One whose lengths are only estimates
// also has `exact_gain(reconnection, cuts)`.
#pragma once

#include <algorithm>

#include "colonies/core/kernel_hints.hpp"
#include "colonies/core/random.hpp"
#include "colonies/tour/model/k_opt_move.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {

/// The length of an edge that no move may cut or add.
inline constexpr Length kUntouchable = Length{1} << 62;

/// Finds sequential k-opt moves (Lin and Kernighan 1973), which include 2-opt and Or-opt. A move
/// removes edges x₁ … x_k and adds y₁ … y_k from the candidate lists, and is followed only while
/// every partial gain Σ (|x_i| − |y_i|) is positive. For asymmetric costs only moves that reverse
/// nothing are tried.
template <class Graph, class Cycle>
struct KOptFinder {
  const Graph& graph;
  const Cycle& tour;

  /// The first that gains, leaves one cycle, and starts by cutting an edge of this node.
  ATTA_PORTABLE bool find(int node, KOptMove& move) const {
    move.ends[1] = node;
    for (int side = 0; side < (graph.symmetric() ? 2 : 1); ++side) {
      move.ends[0] = side == 0 ? tour.next(node) : tour.previous(node);
      const Length cut = graph.length(node, move.ends[0]);
      if (cut == kUntouchable) continue;
      if (graph.symmetric() ? extend<true, 1>(cut, move) : extend<false, 1>(cut, move)) return true;
    }
    return false;
  }

 private:
  template <int kCuts>
  ATTA_PORTABLE static constexpr bool is_cut(const KOptMove& move, int a, int b) {
    for (int end = 0; end < 2 * kCuts; ++end) {
      if (move.ends[end] == a && move.ends[end ^ 1] == b) return true;
    }
    return false;
  }

  /// Closes the tour after `cuts` cuts.
  ATTA_PORTABLE ATTA_OUT_OF_LINE bool closes(int cuts, KOptMove& move) const {
    move.cuts = cuts;
    for (int end = 2; end < 2 * cuts; end += 2) move.join(end - 1, end);
    move.join(2 * cuts - 1, 0);
    Reconnection plan;
    if (!plan.plan(tour, move)) return false;
    if constexpr (requires { graph.exact_gain(plan, cuts); })
      move.gain = graph.exact_gain(plan, cuts);
    return move.gain > 0;
  }

  // `kCuts` edges are cut so far, and the last end is loose. Joins it to a candidate node, cuts one
  // of that node's edges, and either closes the tour from there or goes deeper.
  template <bool kSymmetric, int kCuts>
  ATTA_PORTABLE bool extend(Length gain, KOptMove& move) const {
    constexpr int kMostCuts = kSymmetric ? KOptTuning::kSymmetricCuts : KOptTuning::kAsymmetricCuts;
    constexpr int kDeepBreadth = KOptTuning::kDeepBreadth;
    const int loose = move.ends[2 * kCuts - 1];
    const int breadth = kCuts == 1 || graph.width() < kDeepBreadth ? graph.width() : kDeepBreadth;
    ATTA_NO_UNROLLING
    for (int slot = 0; slot < breadth; ++slot) {
      const Length after_join = gain - graph.candidate_length(loose, slot);
      if (after_join <= 0) continue;
      const int joined = graph.candidate(loose, slot);
      if (tour.has_arc(loose, joined, kSymmetric)) continue;
      ATTA_NO_UNROLLING
      for (int side = 0; side < (kSymmetric ? 2 : 1); ++side) {
        const int freed = side == 0 ? tour.previous(joined) : tour.next(joined);
        if (is_cut<kCuts>(move, joined, freed)) continue;
        const Length cut = graph.length(freed, joined);
        if (cut == kUntouchable) continue;
        move.ends[2 * kCuts] = joined;
        move.ends[2 * kCuts + 1] = freed;
        // Without reversals, an even number of cuts always leaves several cycles.
        if ((kSymmetric || kCuts % 2 == 0) && freed != move.ends[0]) {
          move.gain =
              after_join + cut -
              (kSymmetric ? graph.length(move.ends[0], freed) : graph.length(freed, move.ends[0]));
          if (move.gain > 0 && closes(kCuts + 1, move)) return true;
        }
        if constexpr (kCuts + 1 < kMostCuts) {
          if (extend<kSymmetric, kCuts + 1>(after_join + cut, move)) return true;
        }
      }
    }
    return false;
  }
};

/// Sets the gain of a move whose cuts each list their tail first. False if it touches what it must
/// not.
template <class Graph>
ATTA_PORTABLE bool find_gain(const Graph& graph, KOptMove& move) {
  move.gain = 0;
  for (int tail = 0; tail < 2 * move.cuts; tail += 2) {
    const Length cut = graph.length(move.ends[tail], move.ends[tail + 1]);
    const Length added = graph.length(move.ends[tail], move.ends[move.partner[tail]]);
    if (cut == kUntouchable || added == kUntouchable) return false;
    move.gain += cut - added;
  }
  return true;
}

/// An ant's kick, as in Focused ACO (Skinderowicz 2022). Its first new arc, from `node`, splits the
/// tour into two cycles. It walks on until the trails offer an arc from one to the other. Together
/// they make a double bridge, which reverses nothing and which no sequential move undoes at once.
/// `draw(from, barred, also_barred)` gives a candidate by the trails, or −1.
template <class Graph, class Cycle, class Draw>
ATTA_PORTABLE bool find_double_bridge(const Graph& graph, const Cycle& tour, int node,
                                      const Draw& draw, Random& random, KOptMove& move) {
  const bool forward = !graph.symmetric() || random.below(2) == 0;
  const auto after = [&](int at) { return forward ? tour.next(at) : tour.previous(at); };
  const auto before = [&](int at) { return forward ? tour.previous(at) : tour.next(at); };
  const auto ahead = [&](int at) { return forward ? tour.steps(node, at) : tour.steps(at, node); };

  const int target = draw(node, after(node), after(after(node)));
  if (target < 0 || after(target) == node) return false;
  const auto skipped = [&](int at) { return ahead(at) > 0 && ahead(at) < ahead(target); };
  int second = random.below(2) == 0 ? target : after(node);
  for (int skip = random.below(FocusedAntTuning::kLongestStride); skip > 0; --skip)
    second = after(second);
  for (int step = 0; step < FocusedAntTuning::kLongestWalk; ++step, second = after(second)) {
    if (second == node || after(second) == target) continue;
    const int crossing = draw(second, after(second), before(second));
    if (crossing < 0 || crossing == target || crossing == after(node) ||
        skipped(crossing) == skipped(second)) {
      continue;
    }
    move = {.cuts = 4,
            .ends = {node, after(node), before(target), target, second, after(second),
                     before(crossing), crossing},
            .partner = {3, 2, 1, 0, 7, 6, 5, 4}};
    return find_gain(graph, move);
  }
  return false;
}

}  // namespace atta::tour
