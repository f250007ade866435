#pragma once

#include <cstdint>

#include "colonies/core/portable.hpp"

namespace atta::transport {

/// An arc as pivots see it. Amounts and unit costs are whole, so their sums are exact.
struct PivotArc {
  std::int64_t capacity;
  std::int64_t unit_cost;  ///< in multiples of Basis::cost_step
  float fixed_cost;
  int from;
  int to;
  int arc;  ///< its number in the Network
  int bit;  ///< that tells whether it is full; −1 if it has no capacity
};

/// Pushing flow along an arc, one way.
struct Push {
  std::int64_t room;
  std::int64_t unit_cost;
  float opens;   ///< the fixed charge that any amount incurs
  float closes;  ///< that which all the room saves
};

ATTA_PORTABLE constexpr Push push_along(const PivotArc& arc, bool forwards, std::int64_t flow) {
  if (forwards) return {arc.capacity - flow, arc.unit_cost, flow == 0 ? arc.fixed_cost : 0, 0};
  return {flow, -arc.unit_cost, 0, arc.fixed_cost};
}

/// A node of the forest, with the link to its parent.
struct TreeNode {
  Push pushes[2];  ///< up, and down
  int parent = -1;
  int size = 1;   ///< of its subtree; an ancestor's is larger
  int link = -1;  ///< twice the arc, and 1 more if the arc points down
  int bit = -1;

  ATTA_PORTABLE constexpr int arc() const { return link >> 1; }
  ATTA_PORTABLE constexpr std::int64_t flow() const { return pushes[1 - (link & 1)].room; }

  ATTA_PORTABLE constexpr void set_link(const PivotArc& own, bool points_down,
                                        std::int64_t amount) {
    link = 2 * own.arc + (points_down ? 1 : 0);
    bit = own.bit;
    pushes[0] = push_along(own, !points_down, amount);
    pushes[1] = push_along(own, points_down, amount);
  }

  ATTA_PORTABLE constexpr void push_up(std::int64_t amount) {
    pushes[0].room -= amount;
    pushes[1].room += amount;
    const Push& backwards = pushes[1 - (link & 1)];
    pushes[link & 1].opens = backwards.room == 0 ? backwards.closes : 0;
  }

  /// The same link for its other end.
  ATTA_PORTABLE constexpr TreeNode turned(int new_parent, int new_size) const {
    return {{pushes[1], pushes[0]}, new_parent, new_size, link ^ 1, bit};
  }
};

/// Pushing as much as can go round the cycle that an arc closes in the tree.
struct Pivot {
  std::int64_t amount;
  float change;  ///< in cost, fixed charges included
  int apex;
  /// Twice the node whose link leaves the tree, and 1 more if the flow goes down it; −1 if the
  /// entering arc is itself the limit.
  int leaving;
  int entering;  ///< for the caller's use
};

/// A view of a plan as a basis of the network simplex method: a spanning forest, outside which arcs
/// are empty or full. A concave cost has its minimum at such a plan. See BasisFormat.
template <class Node>
struct BasisOf {
  Node* nodes;
  std::uint32_t* full;  ///< a bit for each arc with a capacity, clear while it is in the tree
  int node_count;
  int words;  ///< of `full`
  float cost_step;

  ATTA_PORTABLE constexpr bool contains(const PivotArc& own) const {
    return nodes[own.from].arc() == own.arc || nodes[own.to].arc() == own.arc;
  }
  ATTA_PORTABLE constexpr bool is_full(int bit) const {
    return bit >= 0 && (full[bit >> 5] >> (bit & 31) & 1) != 0;
  }
  ATTA_PORTABLE constexpr void flip(int bit) const { full[bit >> 5] ^= 1U << (bit & 31); }

  /// For an arc outside the tree. The flow runs along it to its head, up to the apex, and down to
  /// its tail.
  ATTA_PORTABLE constexpr Pivot evaluate(const PivotArc& own) const {
    const bool forwards = !is_full(own.bit);
    Push sum = push_along(own, forwards, forwards ? 0 : own.capacity);
    unsigned head = forwards ? own.to : own.from;
    unsigned tail = forwards ? own.from : own.to;
    int limit = -1;
    while (head != tail) {
      // The side could not be predicted, so it is chosen without a branch. Both parents are read
      // first, so that the next step waits for one read and not for two.
      const unsigned head_climb = head ^ static_cast<unsigned>(nodes[head].parent);
      const unsigned tail_climb = tail ^ static_cast<unsigned>(nodes[tail].parent);
      const unsigned down = nodes[tail].size < nodes[head].size ? 1 : 0;
      const unsigned node = head ^ ((head ^ tail) & -down);
      const Push& push = nodes[node].pushes[down];
      sum.unit_cost += push.unit_cost;
      sum.opens += push.opens;
      if (push.room <= sum.room) {
        sum.closes = push.closes + (push.room == sum.room ? sum.closes : 0);
        sum.room = push.room;
        limit = static_cast<int>(2 * node + down);
      }
      head ^= head_climb & (down - 1);
      tail ^= tail_climb & -down;
    }
    const float change =
        static_cast<float>(sum.room) * static_cast<float>(sum.unit_cost) * cost_step +
        (sum.opens - sum.closes);
    return {sum.room, sum.room > 0 ? change : 0, static_cast<int>(head), limit, 0};
  }

  ATTA_PORTABLE constexpr void apply(const PivotArc& own, const Pivot& pivot) const {
    const bool forwards = !is_full(own.bit);
    const int head = forwards ? own.to : own.from;
    const int tail = forwards ? own.from : own.to;
    if (pivot.amount > 0) {
      shift(head, pivot.apex, pivot.amount);
      shift(tail, pivot.apex, -pivot.amount);
    }
    if (pivot.leaving < 0) {
      if (pivot.amount > 0) flip(own.bit);
      return;
    }
    if (!forwards) flip(own.bit);
    const int top = pivot.leaving >> 1;
    if (nodes[top].flow() > 0) flip(nodes[top].bit);
    const int near = (pivot.leaving & 1) == 0 ? head : tail;
    TreeNode entering{};
    entering.set_link(own, own.to == near, forwards ? pivot.amount : own.capacity - pivot.amount);
    entering.parent = head + tail - near;
    hang(top, near, entering, pivot.apex);
  }

  template <class Warp, class OtherNode>
  ATTA_PORTABLE void copy_to(const BasisOf<OtherNode>& other) const {
    Warp::each(node_count, [&](int node) { other.at(node) = at(node); });
    Warp::each(words, [&](int word) { other.full[word] = full[word]; });
  }

  ATTA_PORTABLE constexpr TreeNode& at(int node) const { return nodes[node]; }

 private:
  ATTA_PORTABLE constexpr void shift(int node, int apex, std::int64_t upwards) const {
    for (; node != apex; node = nodes[node].parent) nodes[node].push_up(upwards);
  }

  /// Cuts off the subtree of `top`, and hangs it by its node `near` on a new link.
  ATTA_PORTABLE constexpr void hang(int top, int near, TreeNode link, int apex) const {
    const int moved = nodes[top].size;
    for (int node = nodes[top].parent; node != apex; node = nodes[node].parent)
      nodes[node].size -= moved;
    for (int node = link.parent; node != apex; node = nodes[node].parent) nodes[node].size += moved;
    link.size = moved;
    for (int node = near;;) {
      const TreeNode old = nodes[node];
      at(node) = link;
      if (node == top) return;
      link = old.turned(node, moved - old.size);
      node = old.parent;
    }
  }
};

using Basis = BasisOf<TreeNode>;

}  // namespace atta::transport
