#pragma once

#include "colonies/gpu/ants.cuh"
#include "colonies/gpu/warp_bits.cuh"
#include "colonies/tour/device/warp_tour.cuh"
#include "colonies/tour/model/metric.hpp"

namespace atta::tour {

/// NeighbourLists in device memory.
struct DeviceLists {
  const std::int32_t* nodes;
  int width;

  __device__ int at(int node, int slot) const {
    return nodes[static_cast<std::size_t>(node) * width + slot];
  }
};

/// Cuts after these nodes: WarpTour::exchange, or WarpTour::cross if c is −1.
struct WarpMove {
  int a = -1;
  int b = -1;
  int c = -1;
};

/// 2-opt, Or-opt and the exchange of two stretches of any length, by one warp. Four lanes try the
/// moves that join a node to each of its candidate neighbours, and the best is made. Asymmetric
/// costs get no 2-opt, so nothing is reversed.
template <class Lengths>
class WarpSearch {
 public:
  __device__ WarpSearch(const Lengths& lengths, DeviceLists candidate_lists, WarpTour& tour,
                        gpu::WarpBits awake)
      : lengths_(lengths), candidate_lists_(candidate_lists), tour_(tour), awake_(awake) {}

  /// Searches from the marked nodes until none is left, or time runs out.
  __device__ void repair(gpu::Brake::Signal brake) {
    for (int node = awake_.take(0); node >= 0 && !gpu::is_raised(brake); node = awake_.take(node)) {
      WarpMove move;
      const Length gain = best_own_move(node, move);
      const int finder = gpu::lowest_bit(gpu::lanes_where(gpu::warp_max(gain) == gain && gain > 0));
      if (finder < 0) continue;
      apply({gpu::from_lane(move.a, finder), gpu::from_lane(move.b, finder),
             gpu::from_lane(move.c, finder)});
    }
  }

 private:
  /// Makes the move, and marks its ends.
  __device__ void apply(const WarpMove& move) {
    const int end = gpu::lane() < 2 ? move.a : gpu::lane() < 4 ? move.b : move.c;
    if (gpu::lane() < 6 && end >= 0) awake_.add_own(tour_.after(end, gpu::lane() % 2));
    move.c < 0 ? tour_.cross(move.a, move.b) : tour_.exchange(move.a, move.b, move.c);
    __syncwarp();
  }

  /// Each cut's first node is joined to the next cut's second; in 2-opt, like to like.
  __device__ Length gain_of(const WarpMove& move) const {
    Length gain = 0;
#pragma unroll 1
    for (int cut = 0; cut < (move.c < 0 ? 2 : 3); ++cut) {
      const int own = cut == 0 ? move.a : cut == 1 ? move.b : move.c;
      const int other = cut == 0 ? move.b : cut == 1 && move.c >= 0 ? move.c : move.a;
      const int from = move.c < 0 && cut == 1 ? tour_.next(own) : own;
      const int to = move.c < 0 && cut == 0 ? other : tour_.next(other);
      gain += lengths_(own, tour_.next(own)) - lengths_(from, to);
    }
    return gain;
  }

  /// One of this lane's moves that make `other` the neighbour of `node`; a is −1 if it is invalid.
  __device__ WarpMove candidate(int node, int other, int attempt) const {
    const int variant = gpu::lane() % 4;
    const int before = tour_.previous(other);
    if (attempt == 2) {
      if (variant == 0) return {node, other, -1};
      return variant == 1 ? WarpMove{tour_.previous(node), before, -1} : WarpMove{};
    }
    // The stretch from `other` moves behind `node`: 1 to 4 nodes, or as far as a candidate arc.
    if (attempt == 1 && variant >= candidate_lists_.width) return {};
    const int last = attempt == 0 ? tour_.after(other, variant % lengths_.size)
                                  : tour_.previous(candidate_lists_.at(before, variant));
    const bool in_order = before != node && tour_.steps(node, last) > tour_.steps(node, before);
    return in_order ? WarpMove{node, before, last} : WarpMove{};
  }

  __device__ Length best_own_move(int node, WarpMove& best) const {
    Length most = 0;
    if (gpu::lane() / 4 >= candidate_lists_.width) return most;
    const int other = candidate_lists_.at(node, gpu::lane() / 4);
#pragma unroll 1
    for (int attempt = 0; attempt < (lengths_.symmetric ? 3 : 2); ++attempt) {
      const WarpMove move = candidate(node, other, attempt);
      const Length gain = move.a < 0 ? 0 : gain_of(move);
      if (gain <= most) continue;
      most = gain;
      best = move;
    }
    return most;
  }

  const Lengths& lengths_;
  DeviceLists candidate_lists_;
  WarpTour& tour_;
  gpu::WarpBits awake_;
};

}  // namespace atta::tour
