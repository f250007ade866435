#include "colonies/tour/model/tour.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace atta::tour {

Tour::Tour(std::vector<int> order, Length length)
    : order_(std::move(order)), position_(order_.size()), length_(length) {
  for (int place = 0; place < size(); ++place) position_[order_[place]] = place;
}

Tour::Tour(std::vector<int> order, const Metric& metric) : Tour(std::move(order), 0) {
  length_ = metric.tour_length(order_);
}

// Unshared arcs are too irregular to predict, so the loop has no branch.
void Tour::find_unshared(const Tour& other, bool either_way, std::vector<int>& nodes) const {
  const int n = size();
  const int backwards = either_way ? n - 1 : 1;
  nodes.resize(n);
  int count = 0;
  int from = order_.back();
  int place = other.position_[from];
  for (const int to : order_) {
    const int next_place = other.position_[to];
    const int ahead = next_place - place + (next_place < place ? n : 0);
    nodes[count] = from;
    count += static_cast<int>(ahead != 1) & static_cast<int>(ahead != backwards);
    from = to;
    place = next_place;
  }
  nodes.resize(count);
}

bool Tour::try_move(const KOptMove& move, UndoLog& undo_log) {
  Reconnection reconnection;
  if (!reconnection.plan(*this, move)) return false;
  const auto& [first, count, pieces] = reconnection;
  const int unwrapped = std::min(count, size() - first);
  auto& saved = undo_log.nodes_;
  saved.insert(saved.end(), order_.begin() + first, order_.begin() + first + unwrapped);
  saved.insert(saved.end(), order_.begin(), order_.begin() + (count - unwrapped));
  undo_log.entries_.push_back({first, count, move.gain});

  int target = first;
  for (const auto [offset, length, reversed] : std::span(pieces).first(move.cuts - 1)) {
    const auto nodes = std::span(saved).last(count).subspan(offset, length);
    if (reversed) {
      std::for_each(nodes.rbegin(), nodes.rend(), [&](int node) { put(node, target); });
    } else {
      for (const int node : nodes) put(node, target);
    }
  }
  length_ -= move.gain;
  return true;
}

void Tour::undo(UndoLog& undo_log) {
  for (; !undo_log.entries_.empty(); undo_log.entries_.pop_back()) {
    auto [target, count, gain] = undo_log.entries_.back();
    for (const int node : std::span(undo_log.nodes_).last(count)) put(node, target);
    undo_log.nodes_.resize(undo_log.nodes_.size() - count);
    length_ += gain;
  }
}

Solution to_solution(std::span<const int> order, const Instance& instance) {
  Solution solution;
  auto& nodes = solution.choices;
  nodes.resize(order.size());
  std::rotate_copy(order.begin(), std::find(order.begin(), order.end(), 0), order.end(),
                   nodes.begin());
  if (instance.symmetric() && nodes.size() > 2 && nodes[1] > nodes.back()) {
    std::reverse(nodes.begin() + 1, nodes.end());
  }
  solution.cost = instance.tour_cost(nodes);
  return solution;
}

Tour from_solution(const Solution& solution, const Metric& metric) {
  if (!is_permutation(solution.choices, metric.size())) {
    throw std::invalid_argument("the solution is not a tour of this instance");
  }
  return {solution.choices, metric};
}

bool is_permutation(std::span<const int> order, int n) {
  std::vector<bool> seen(n);
  for (const int node : order) {
    if (node < 0 || node >= n || seen[node]) return false;
    seen[node] = true;
  }
  return static_cast<int>(order.size()) == n;
}

}  // namespace atta::tour
