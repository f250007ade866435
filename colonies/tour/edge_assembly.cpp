#include "colonies/tour/edge_assembly.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace atta::tour {

EdgeAssembly::EdgeAssembly(const Survey& survey)
    : survey_(&survey),
      symmetric_(survey.metric().symmetric()),
      cycles_(survey.size(), symmetric_),
      overrides_(survey.size()),
      overridden_(survey.size(), 0),
      inside_(survey.size(), 0) {}

std::optional<Tour> EdgeAssembly::cross(const Tour& base, const Tour& donor, int children,
                                        const Judge& judge, Random& random) {
  base_ = &base;
  cycles_.compare(base, donor);
  Change best;
  double best_score = -kInfinity;
  for (int child = 0; child < children; ++child) {
    const auto cycle = cycles_.next(random);
    if (cycle.empty()) break;
    if (!assemble(cycle)) continue;
    if (const double score = judge(change_); score > best_score) {
      best_score = score;
      std::swap(best, change_);
    }
  }
  if (best.gain <= 0) return std::nullopt;
  return build(best);
}

bool EdgeAssembly::assemble(std::span<const int> cycle) {
  start_child();
  const Metric& metric = survey_->metric();
  for (std::size_t end = 0; end < cycle.size(); end += 2) {
    change_.removed.push_back({cycle[end], cycle[end + 1]});
    change_.added.push_back({cycle[(end + 2) % cycle.size()], cycle[end + 1]});
    change_.gain +=
        metric(cycle[end], cycle[end + 1]) - metric(change_.added.back().a, change_.added.back().b);
  }
  // Joining subtours hardly ever gains, so a child that is already longer is given up.
  if (change_.gain <= 0) return false;
  for (const Edge edge : change_.removed) remove(edge);
  for (const Edge edge : change_.added) add(edge);

  find_subtours(cycle);
  while (subtours_.size() > 1) {
    const auto smallest = std::min_element(subtours_.begin(), subtours_.end(), [&](int a, int b) {
      return subtour_sizes_[a] < subtour_sizes_[b];
    });
    const auto patch = best_patch(*smallest);
    if (!patch) return false;
    const auto [gain, inside, outside] = *patch;
    change_.gain += gain;
    if (change_.gain <= 0) return false;
    for (const Edge edge : {inside, outside}) {
      remove(edge);
      record(edge, change_.removed, change_.added);
    }
    for (const Edge edge : {Edge{inside.a, outside.b}, Edge{outside.a, inside.b}}) {
      add(edge);
      record(edge, change_.added, change_.removed);
    }
    const int other = subtour_of_.find(piece_of(outside.a));
    subtour_of_.unite(*smallest, other);
    subtour_sizes_[other] += subtour_sizes_[*smallest];
    subtours_.erase(smallest);
  }
  return true;
}

void EdgeAssembly::find_subtours(std::span<const int> cycle) {
  cuts_.clear();
  for (std::size_t end = 0; end < cycle.size(); end += 2) {
    const bool forward = base_->steps(cycle[end], cycle[end + 1]) == 1;
    cuts_.push_back(base_->position(cycle[forward ? end : end + 1]));
  }
  std::sort(cuts_.begin(), cuts_.end());
  const int pieces = static_cast<int>(cuts_.size());
  cuts_.push_back(cuts_.front() + base_->size());

  subtour_of_.reset(pieces);
  for (const auto& [a, b] : change_.added) subtour_of_.unite(piece_of(a), piece_of(b));
  subtour_sizes_.assign(pieces, 0);
  subtours_.clear();
  for (int piece = 0; piece < pieces; ++piece) {
    const int subtour = subtour_of_.find(piece);
    subtour_sizes_[subtour] += cuts_[piece + 1] - cuts_[piece];
    if (subtour == piece) subtours_.push_back(subtour);
  }
}

int EdgeAssembly::piece_of(int node) const {
  int place = base_->position(node);
  if (place <= cuts_.front()) place += base_->size();
  return static_cast<int>(std::lower_bound(cuts_.begin(), cuts_.end(), place) - cuts_.begin()) - 1;
}

template <class Visit>
void EdgeAssembly::for_each_node(int subtour, const Visit& visit) {
  const int n = base_->size();
  const int* order = base_->order().data();
  for (int piece = 0; piece + 1 < static_cast<int>(cuts_.size()); ++piece) {
    if (subtour_of_.find(piece) != subtour) continue;
    const int last = cuts_[piece + 1];
    for (int place = cuts_[piece] + 1; place <= last; ++place) {
      visit(order[place < n ? place : place - n]);
    }
  }
}

std::optional<EdgeAssembly::Patch> EdgeAssembly::best_patch(int subtour) {
  const NeighbourLists& promising = survey_->promising();
  std::uint8_t* inside = inside_.data();
  std::optional<Patch> best;
  for_each_node(subtour, [&](int node) { inside[node] = 1; });
  for_each_node(subtour, [&](int node) {
    const auto neighbours = promising.of(node);
    for (std::size_t slot = 0; slot < neighbours.size(); ++slot) {
      if (inside[neighbours[slot]] != 0) continue;
      consider_patches(node, neighbours[slot],
                       survey_->promising_lengths()[promising.first(node) + slot], best);
    }
  });
  for_each_node(subtour, [&](int node) { inside[node] = 0; });
  return best;
}

// The ways to join two subtours that add the arc from `node` to `other`.
void EdgeAssembly::consider_patches(int node, int other, Length length,
                                    std::optional<Patch>& best) const {
  const Metric& metric = survey_->metric();
  const Links here = links(node);
  const Links there = links(other);
  for (int side = symmetric_ ? 0 : 1; side < 2; ++side) {
    const int after = here[side];
    const Length opened = metric(node, after) - length;
    for (int other_side = 0; other_side < (symmetric_ ? 2 : 1); ++other_side) {
      const int before = there[other_side];
      const Length gain = opened + metric(before, other) - metric(before, after);
      if (!best || gain > best->gain) best = Patch{gain, {node, after}, {before, other}};
    }
  }
}

void EdgeAssembly::start_child() {
  for (const int node : overridden_nodes_) overridden_[node] = 0;
  overridden_nodes_.clear();
  change_.removed.clear();
  change_.added.clear();
  change_.gain = 0;
}

EdgeAssembly::Links EdgeAssembly::links(int node) const {
  return overridden_[node] != 0 ? overrides_[node]
                                : Links{base_->previous(node), base_->next(node)};
}

void EdgeAssembly::relink(int node, int side, int from, int to) {
  if (overridden_[node] == 0) {
    overrides_[node] = links(node);
    overridden_[node] = 1;
    overridden_nodes_.push_back(node);
  }
  Links& both = overrides_[node];
  both[symmetric_ && both[side] != from ? 1 - side : side] = to;
}

void EdgeAssembly::remove(Edge edge) {
  relink(edge.a, 1, edge.b, -1);
  relink(edge.b, 0, edge.a, -1);
}

void EdgeAssembly::add(Edge edge) {
  relink(edge.a, 1, -1, edge.b);
  relink(edge.b, 0, -1, edge.a);
}

// Puts an edge on one list of the change, unless that only undoes an entry of the other.
void EdgeAssembly::record(Edge edge, std::vector<Edge>& list, std::vector<Edge>& opposite) const {
  const auto undone = std::find_if(opposite.begin(), opposite.end(), [&](Edge earlier) {
    return earlier == edge || (symmetric_ && earlier == Edge{edge.b, edge.a});
  });
  if (undone == opposite.end()) {
    list.push_back(edge);
  } else {
    opposite.erase(undone);
  }
}

Tour EdgeAssembly::build(const Change& change) {
  start_child();
  for (const Edge edge : change.removed) remove(edge);
  for (const Edge edge : change.added) add(edge);
  const int n = base_->size();
  const std::vector<int>& base_order = base_->order();
  std::vector<int> order;
  order.reserve(n);
  // From one overridden node to the next, the child runs along the base's array.
  int node = overridden_nodes_.front();
  for (int previous = overrides_[node][0]; static_cast<int>(order.size()) < n;) {
    order.push_back(node);
    const Links& both = overrides_[node];
    const int following = symmetric_ && both[1] == previous ? both[0] : both[1];
    const int stride = base_->steps(node, following) == 1 ? 1 : n - 1;
    node = following;
    for (int place = base_->position(node); overridden_[node] == 0; node = base_order[place]) {
      order.push_back(node);
      place += stride;
      place -= place >= n ? n : 0;
    }
    previous = order.back();
  }
  Tour child(std::move(order), base_->length() - change.gain);
  assert(is_permutation(child.order(), n));
  assert(child.length() == survey_->metric().tour_length(child.order()));
  return child;
}

}  // namespace atta::tour
