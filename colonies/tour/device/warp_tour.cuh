#pragma once

#include "colonies/gpu/warp.cuh"

namespace atta::tour {

/// So many nodes from a position on.
struct Stretch {
  int first;
  int count;
};

/// A tour in device memory that one warp owns. All changes are reversals, which all lanes make
/// together.
class WarpTour {
 public:
  __device__ WarpTour(int size, int* order, int* position)
      : size_(size), order_(order), position_(position) {
    for (int place = gpu::lane(); place < size_; place += gpu::kLanes)
      position_[order_[place]] = place;
    __syncwarp();
  }

  __device__ int after(int node, int steps) const { return order_[wrap(position_[node] + steps)]; }
  __device__ int next(int node) const { return after(node, 1); }
  __device__ int previous(int node) const { return after(node, size_ - 1); }
  __device__ int steps(int from, int to) const {
    return wrap(position_[to] - position_[from] + size_);
  }

  /// 2-opt: a is joined to b, and their successors to each other.
  __device__ void cross(int a, int b) {
    const Stretch inner = between(a, b);
    reverse(2 * inner.count <= size_ ? inner : between(b, a));
  }

  /// Cuts after a, b and c, which come in this order, and exchanges the two stretches between the
  /// cuts. Exchanging any two of the three gives the same cycle, so the longest stays.
  __device__ void exchange(int a, int b, int c) {
    Stretch one = between(a, b);
    Stretch two = between(b, c);
    const Stretch three = between(c, a);
    if (one.count >= two.count && one.count > three.count) {
      one = two;
      two = three;
    } else if (two.count > three.count) {
      two = one;
      one = three;
    }
    reverse(one);
    reverse(two);
    reverse({one.first, one.count + two.count});
  }

 private:
  __device__ int wrap(int place) const { return place >= size_ ? place - size_ : place; }
  __device__ Stretch between(int a, int b) const { return {wrap(position_[a] + 1), steps(a, b)}; }

  __device__ void reverse(Stretch stretch) {
    __syncwarp();
    for (int step = gpu::lane(); step < stretch.count / 2; step += gpu::kLanes) {
      const int left = wrap(stretch.first + step);
      const int right = wrap(stretch.first + stretch.count - 1 - step);
      const int node = order_[left];
      position_[order_[left] = order_[right]] = left;
      position_[order_[right] = node] = right;
    }
    __syncwarp();
  }

  int size_;
  int* order_;
  int* position_;
};

}  // namespace atta::tour
