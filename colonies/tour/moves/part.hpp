#pragma once

#include "colonies/tour/model/metric_view.hpp"
#include "colonies/tour/moves/move_finders.hpp"

namespace atta::tour {

/// What parts are cut from, in host or device memory.
struct WholeView {
  MetricView metric;
  int width;
  const std::int32_t* candidates;  ///< these two by node, then slot
  const float* weights;
};

/// Some nodes near each other, as a small tour problem of their own. Each stretch of the tour that
/// lies outside is one untouchable edge, so any tour of the part is a tour of the whole. Its nodes
/// are numbered in the order of the tour that it was cut from. It is the Graph of move_finders.hpp.
class Part {
 public:
  static constexpr int kMostNodes = PartTuning::kNodes;
  static constexpr int kMostWidth = PreprocessingTuning::kCandidateArcs;

  /// Takes the nodes that a breadth-first search along the tour and the candidate arcs finds first.
  template <class Warp>
  ATTA_PORTABLE void cut(const WholeView& whole, const int* order, const int* position,
                         int centre) {
    const int n = whole.metric.size;
    Warp::each(kHashSlots, [&](int slot) { hashed_[slot] = -1; });
    Warp::once([&] {
      size_ = n < kMostNodes ? n : kMostNodes;
      width_ = whole.width;
      symmetric_ = whole.metric.symmetric;
      gather(whole, order, position, centre);
    });
    Warp::each(size_, [&](int index) { places_[index] = position[found_[index]]; });
    Warp::each(size_, [&](int index) {
      int rank = 0;
      for (int other = 0; other < size_; ++other) rank += places_[other] < places_[index] ? 1 : 0;
      ranks_[index] = rank;
      nodes_[rank] = found_[index];
    });
    for (int from = 0; from < size_; ++from) measure_from<Warp>(whole.metric, from);
    Warp::each(size_, [&](int from) {
      const int to = from + 1 == size_ ? 0 : from + 1;
      const int ahead = position[nodes_[to]] - position[nodes_[from]];
      if (ahead == 1 || ahead == 1 - n) return;
      lengths_[from][to] = kUntouchable;
      if (symmetric_) lengths_[to][from] = kUntouchable;
    });
    Warp::each(size_, [&](int node) { list_candidates(whole, node); });
  }

  ATTA_PORTABLE constexpr int size() const { return size_; }
  /// Its number in the whole.
  ATTA_PORTABLE constexpr int node(int own) const { return nodes_[own]; }
  ATTA_PORTABLE constexpr bool symmetric() const { return symmetric_; }
  ATTA_PORTABLE constexpr Length length(int from, int to) const { return lengths_[from][to]; }
  ATTA_PORTABLE constexpr int width() const { return width_; }
  ATTA_PORTABLE constexpr int candidate(int node, int slot) const {
    return candidates_[node][slot].node;
  }
  ATTA_PORTABLE constexpr Length candidate_length(int node, int slot) const {
    return candidates_[node][slot].length;
  }

  /// One of a node's candidates, by their weights, other than the two given; −1 if there is none.
  ATTA_PORTABLE int draw(int from, int barred, int also_barred, std::uint32_t bits) const {
    const auto weight_at = [&](int slot) {
      const Candidate& own = candidates_[from][slot];
      return own.node == barred || own.node == also_barred ? 0 : own.weight;
    };
    float left = 0;
    for (int slot = 0; slot < width_; ++slot) left += weight_at(slot);
    left *= bits_as_share(bits);
    int chosen = -1;
    for (int slot = 0; slot < width_ && left >= 0; ++slot) {
      if (weight_at(slot) > 0) chosen = candidate(from, slot);
      left -= weight_at(slot);
    }
    return chosen;
  }

 private:
  static constexpr int kHashBits = 10;
  static constexpr int kHashSlots = 1 << kHashBits;
  static_assert(kHashSlots >= 2 * kMostNodes);

  struct Candidate {
    Length length;
    int node;
    float weight;
  };

  /// Where the node's index in `found_` is, or would go.
  ATTA_PORTABLE constexpr int slot_of(int node) const {
    int slot = static_cast<int>(static_cast<std::uint32_t>(node) * 0x9e3779b1U >> (32 - kHashBits));
    while (hashed_[slot] >= 0 && found_[hashed_[slot]] != node) slot = (slot + 1) % kHashSlots;
    return slot;
  }

  ATTA_PORTABLE void gather(const WholeView& whole, const int* order, const int* position,
                            int centre) {
    const int n = whole.metric.size;
    int count = 0;
    const auto add = [&](int node) {
      const int slot = slot_of(node);
      if (count == size_ || hashed_[slot] >= 0) return;
      found_[count] = node;
      hashed_[slot] = count++;
    };
    add(centre);
    for (int next = 0; count < size_; ++next) {
      const int node = found_[next];
      add(order[position[node] + 1 == n ? 0 : position[node] + 1]);
      add(order[(position[node] == 0 ? n : position[node]) - 1]);
      for (int slot = 0; slot < width_; ++slot)
        add(whole.candidates[static_cast<std::size_t>(node) * width_ + slot]);
    }
  }

  template <class Warp>
  ATTA_PORTABLE void measure_from(const MetricView& metric, int from) {
    Warp::each(symmetric_ ? from + 1 : size_, [&](int to) {
      lengths_[from][to] = from == to ? kUntouchable : metric(nodes_[from], nodes_[to]);
      if (symmetric_) lengths_[to][from] = lengths_[from][to];
    });
  }

  /// Those inside the part come first, and untouchable ones fill the list.
  ATTA_PORTABLE void list_candidates(const WholeView& whole, int node) {
    const std::size_t first = static_cast<std::size_t>(nodes_[node]) * width_;
    int listed = 0;
    for (std::size_t cell = first; cell < first + width_; ++cell) {
      const int index = hashed_[slot_of(whole.candidates[cell])];
      if (index < 0) continue;
      candidates_[node][listed++] = {lengths_[node][ranks_[index]], ranks_[index],
                                     whole.weights[cell]};
    }
    while (listed < width_) candidates_[node][listed++] = {kUntouchable, node, 0};
  }

  int size_;
  int width_;
  bool symmetric_;
  int hashed_[kHashSlots];
  int found_[kMostNodes];  ///< these three in the order of the search
  int places_[kMostNodes];
  int ranks_[kMostNodes];
  int nodes_[kMostNodes];
  Candidate candidates_[kMostNodes][kMostWidth];
  Length lengths_[kMostNodes][kMostNodes];
};

}  // namespace atta::tour
