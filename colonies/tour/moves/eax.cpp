#include "colonies/tour/moves/eax.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "colonies/tour/moves/splicer.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {

Eax::Eax(const Preprocessing& preprocessing, Cycles cycles)
    : preprocessing_(&preprocessing),
      undirected_(cycles == kEdges ? preprocessing.is_undirected()
                                   : preprocessing.metric().symmetric()),
      cycles_(preprocessing.size(), undirected_),
      overrides_(preprocessing.size()),
      overridden_(preprocessing.size(), 0),
      inside_(preprocessing.size(), 0) {
  if (const auto* lengths = preprocessing.two_way_lengths(); lengths != nullptr && cycles == kEdges)
    orientation_.emplace(*lengths, preprocessing.size());
}

std::optional<Tour> Eax::cross(const Tour& base, const Tour& donor, int children,
                               const Fitness& fitness, Random& random, int extra_cycles) {
  base_ = &base;
  cycles_.compare(base, donor);
  if (orientation_) orientation_->follow(base);
  const int drawn = draw_cycles(extra_cycles > 0 ? base.size() : children, random);
  const int tried = std::min(children, drawn);
  std::vector<std::pair<double, Change>> found;
  for (int cycle = 0; cycle < tried; ++cycle) {
    // Joining subtours hardly ever gains, so a child that is already longer is given up.
    if (drawn_[cycle].gain <= 0) continue;
    chosen_ = {cycle};
    chosen_change_ = drawn_[cycle];
    const int extra = cycle < EaxTuning::kFewChildren ? extra_cycles : 0;
    do {
      if (assemble() && !change_.removed.empty()) found.emplace_back(fitness(change_), change_);
    } while (std::ssize(chosen_) <= extra && extend_e_set(drawn));
  }
  if (found.empty()) return std::nullopt;
  std::ranges::stable_sort(found, std::greater(), &std::pair<double, Change>::first);
  // What a change gains by turning stretches round depends on all the others.
  const int wanted = orientation_ || children <= EaxTuning::kFewChildren
                         ? 1
                         : tried / EaxTuning::kChildrenForEachChange;
  if (wanted <= 1) return build(found.front().second);

  std::vector<Change> fittest;
  for (auto& [score, change] : found) {
    if (std::ssize(fittest) < wanted) fittest.push_back(std::move(change));
  }
  Tour child = base;
  splice(child, fittest, preprocessing_->metric());
  return child;
}

/// Exact, unless the direction of the added edge is yet to be chosen.
Length Eax::hopeful_gain(Edge removed, Edge added) {
  if (orientation_)
    return orientation_->base_length(removed) -
           (*preprocessing_->two_way_lengths())(added.a, added.b).least();
  const Metric& metric = preprocessing_->metric();
  return metric(removed.a, removed.b) - metric(added.a, added.b);
}

int Eax::draw_cycles(int most, Random& random) {
  for (int drawn = 0; drawn < most; ++drawn) {
    const auto nodes = cycles_.next(random);
    if (nodes.empty()) return drawn;
    Change& cycle = drawn < std::ssize(drawn_) ? drawn_[drawn] : drawn_.emplace_back();
    cycle.removed.clear();
    cycle.added.clear();
    cycle.gain = 0;
    for (std::size_t end = 0; end < nodes.size(); end += 2) {
      const int following = nodes[end + 2 < nodes.size() ? end + 2 : 0];
      cycle.removed.push_back({nodes[end], nodes[end + 1]});
      cycle.added.push_back({following, nodes[end + 1]});
      cycle.gain += hopeful_gain(cycle.removed.back(), cycle.added.back());
    }
  }
  return most;
}

// Takes the cycle that leaves the fewest subtours, and then the most gain, if any is left.
bool Eax::extend_e_set(int drawn) {
  subtours_.find(*base_, chosen_change_);
  if (subtours_.count() == 1) return false;
  std::pair<int, Length> least{subtours_.count() + 1, 0};
  int extra_cycle = -1;
  Subtours trial;
  for (int cycle = 0; cycle < drawn; ++cycle) {
    if (chosen_change_.gain + drawn_[cycle].gain <= 0 || !subtours_.straddled_by(drawn_[cycle]) ||
        std::count(chosen_.begin(), chosen_.end(), cycle) > 0)
      continue;
    change_ = chosen_change_;
    change_.include(drawn_[cycle]);
    trial.find(*base_, change_);
    if (const std::pair rank(trial.count(), -change_.gain); rank < least) {
      least = rank;
      extra_cycle = cycle;
    }
  }
  if (extra_cycle < 0) return false;
  chosen_.push_back(extra_cycle);
  chosen_change_.include(drawn_[extra_cycle]);
  return true;
}

bool Eax::assemble() {
  change_ = chosen_change_;
  start_child(change_);
  subtours_.find(*base_, change_);
  if (orientation_)
    change_.gain = orientation_->direct(subtours_, [&](int node) { return links(node); });
  while (subtours_.count() > 1 && change_.gain > 0) {
    const int smallest = subtours_.smallest();
    const auto patch = best_patch(smallest);
    if (!patch) return false;
    const Edge inside = patch->inside;
    const Edge outside = patch->outside;
    change_.gain += patch->gain + (orientation_ ? merge_directions(smallest, *patch) : 0);
    if (change_.gain <= 0) return false;
    for (const Edge edge : {inside, outside}) {
      remove(edge);
      record(edge, change_.removed, change_.added);
    }
    for (const Edge edge : {Edge{inside.a, outside.b}, Edge{outside.a, inside.b}}) {
      add(edge);
      record(edge, change_.added, change_.removed);
    }
    subtours_.merge(smallest, subtours_.of(outside.a));
  }
  return change_.gain > 0;
}

std::optional<Eax::Patch> Eax::best_patch(int subtour) {
  const NeighbourLists& candidate_lists = preprocessing_->candidate_lists();
  std::uint8_t* inside = inside_.data();
  const int breadth = std::min(EaxTuning::kPatchBreadth, candidate_lists.width());

  std::optional<Patch> best;
  subtours_.for_each_node(subtour, [&](int node) { inside[node] = 1; });
  subtours_.for_each_node(subtour, [&](int node) {
    const auto neighbours = candidate_lists.of(node);
    for (int slot = 0; slot < breadth; ++slot) {
      if (inside[neighbours[slot]] != 0) continue;
      if (orientation_) {
        consider_directed_patches(subtour, node, slot, best);
        continue;
      }
      consider_patches(node, neighbours[slot],
                       preprocessing_->candidate_lengths()[candidate_lists.first(node) + slot],
                       best);
    }
  });
  subtours_.for_each_node(subtour, [&](int node) { inside[node] = 0; });
  return best;
}

// The ways to join two subtours that add the arc from `node` to `other`.
void Eax::consider_patches(int node, int other, Length length, std::optional<Patch>& best) const {
  const Metric& metric = preprocessing_->metric();
  const Links here = links(node);
  const Links there = links(other);
  for (int side = undirected_ ? 0 : 1; side < 2; ++side) {
    const int after = here[side];
    const Length opened = metric(node, after) - length;
    for (int other_side = 0; other_side < (undirected_ ? 2 : 1); ++other_side) {
      const int before = there[other_side];
      const Length gain = opened + metric(before, other) - metric(before, after);
      if (!best || gain > best->gain) best = Patch{gain, {node, after}, {before, other}};
    }
  }
}

// Likewise with a candidate edge in either direction. The subtour turns to suit the other.
void Eax::consider_directed_patches(int subtour, int node, int slot, std::optional<Patch>& best) {
  const TwoWayLengths& lengths = *preprocessing_->two_way_lengths();
  const int other = preprocessing_->candidate_lists().of(node)[slot];
  const TwoWayLength joint = lengths.listed(node, slot);
  const Links here = links(node);
  const Links there = links(other);
  const int forward = orientation_->forward_side(subtours_.piece_of(node));
  const int other_forward = orientation_->forward_side(subtours_.piece_of(other));
  const std::array inner{lengths(node, here[0]), lengths(node, here[1])};
  for (int other_side = 0; other_side < 2; ++other_side) {
    const int before = there[other_side];
    const bool backwards = other_side == other_forward;
    const TwoWayLength outer = lengths(other, before);
    const Length opened = backwards ? outer.forth - joint.back : outer.back - joint.forth;
    for (int side = 0; side < 2; ++side) {
      const int after = here[side];
      const bool turns = (side == forward) == backwards;
      const Length gain = opened + (backwards ? inner[side].back : inner[side].forth) -
                          (turns ? orientation_->turning_cost(subtour) : 0) -
                          (backwards ? preprocessing_->metric()(after, before)
                                     : preprocessing_->metric()(before, after));
      if (!best || gain > best->gain)
        best = Patch{gain, {node, after}, {before, other}, turns, backwards};
    }
  }
}

Length Eax::merge_directions(int subtour, const Patch& patch) {
  const auto skew = [&](int a, int b) { return (*preprocessing_->two_way_lengths())(a, b).skew(); };
  const auto [node, after] = patch.inside;
  const auto [before, other] = patch.outside;
  const Length change =
      skew(node, other) + skew(before, after) - skew(node, after) - skew(before, other);
  return orientation_->merge(subtours_, subtour, patch.turns_inside, subtours_.of(other),
                             patch.runs_backwards ? -change : change);
}

void Eax::start_child(const Change& change) {
  for (const int node : overridden_nodes_) overridden_[node] = 0;
  overridden_nodes_.clear();
  for (const Edge edge : change.removed) remove(edge);
  for (const Edge edge : change.added) add(edge);
}

Eax::Links Eax::links(int node) const {
  return overridden_[node] != 0 ? overrides_[node]
                                : Links{base_->previous(node), base_->next(node)};
}

void Eax::relink(int node, int side, int from, int to) {
  if (overridden_[node] == 0) {
    overrides_[node] = links(node);
    overridden_[node] = 1;
    overridden_nodes_.push_back(node);
  }
  Links& both = overrides_[node];
  both[undirected_ && both[side] != from ? 1 - side : side] = to;
}

void Eax::remove(Edge edge) {
  relink(edge.a, 1, edge.b, -1);
  relink(edge.b, 0, edge.a, -1);
}

void Eax::add(Edge edge) {
  relink(edge.a, 1, -1, edge.b);
  relink(edge.b, 0, -1, edge.a);
}

// Puts an edge on one list of the change, unless that only undoes an entry of the other.
void Eax::record(Edge edge, std::vector<Edge>& list, std::vector<Edge>& opposite) const {
  const auto undone = std::find_if(opposite.begin(), opposite.end(), [&](Edge earlier) {
    return earlier == edge || (undirected_ && earlier == Edge{edge.b, edge.a});
  });
  if (undone == opposite.end()) {
    list.push_back(edge);
  } else {
    opposite.erase(undone);
  }
}

Tour Eax::build(const Change& change) {
  start_child(change);
  const int n = base_->size();
  const std::vector<int>& base_order = base_->order();
  std::vector<int> order;
  order.reserve(n);
  // From one overridden node to the next, the child runs along the base's array.
  int node = overridden_nodes_.front();
  int behind = 0;
  if (orientation_) {
    subtours_.find(*base_, change);
    orientation_->direct(subtours_, [&](int own) { return links(own); });
    behind = 1 - orientation_->forward_side(subtours_.piece_of(node));
  }
  for (int previous = overrides_[node][behind]; static_cast<int>(order.size()) < n;) {
    order.push_back(node);
    const Links& both = overrides_[node];
    const int following = undirected_ && both[1] == previous ? both[0] : both[1];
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
  assert(child.length() == preprocessing_->metric().tour_length(child.order()));
  return child;
}

}  // namespace atta::tour
