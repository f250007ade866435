#include "colonies/tour/bounds/penalty_ascent.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "colonies/maths/disjoint_sets.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

/// A scale for the penalties: the mean spread of a node's nearest arcs, forbidden ones aside.
double typical_spread(const Metric& metric, const NeighbourLists& nearest) {
  double sum = 0;
  for (int node = 0; node < metric.size(); ++node) {
    Length spread = 0;
    for (const int other : nearest.of(node)) {
      if (metric.instance().link_cost(node, other) == kInfinity) break;
      spread = metric(node, other) - metric(node, nearest.of(node)[0]);
    }
    sum += static_cast<double>(spread);
  }
  return sum > 0 ? sum / metric.size() : static_cast<double>(metric.potential_limit()) / 16;
}

}  // namespace

PenaltyAscent::PenaltyAscent(const Metric& metric, std::span<const Edge> tree,
                             const NeighbourLists& nearest, std::vector<Length> penalties)
    : limit_(metric.potential_limit()),
      decay_(std::pow(HeldKarpTuning::kLastPace, 1.0 / (HeldKarpTuning::stages(metric.size()) *
                                                        HeldKarpTuning::kStepsPerStage))),
      penalties_(std::move(penalties)),
      clusters_(metric.size(), {.step = typical_spread(metric, nearest)}) {
  std::vector<std::pair<Length, Edge>> by_length;
  for (const Edge edge : tree) by_length.emplace_back(metric(edge.a, edge.b), edge);
  std::sort(by_length.begin(), by_length.end());
  DisjointSets sets(2 * metric.size());
  for (const auto& [length, edge] : by_length) {
    const std::array parts{sets.find(edge.a), sets.find(edge.b)};
    if (parts[0] == parts[1]) continue;
    const int merged = static_cast<int>(clusters_.size());
    for (const int part : parts) {
      sets.unite(part, merged);
      clusters_[part].parent = merged;
      if (part < metric.size()) continue;
      clusters_[part].step =
          HeldKarpTuning::kShareOfMoat * static_cast<double>(length - clusters_[part].formed_at);
    }
    clusters_.push_back({.formed_at = length});
  }
}

PenaltyAscent::Summit PenaltyAscent::climb_stage(
    const std::function<Slope(const std::vector<Length>&)>& relax, const Deadline& deadline) {
  Summit highest{std::numeric_limits<Length>::min(), {}};
  for (int taken = 0; taken < HeldKarpTuning::kStepsPerStage; ++taken, pace_ *= decay_) {
    if (taken > 0 && deadline.expired()) break;
    Slope slope = relax(penalties_);
    if (slope.bound >= highest.bound) highest = {slope.bound, penalties_};
    advance(std::move(slope.excess));
  }
  return highest;
}

void PenaltyAscent::advance(std::vector<int> excess) {
  excess.resize(clusters_.size());
  const int root = static_cast<int>(clusters_.size()) - 1;
  for (int index = 0; index < root; ++index) excess[clusters_[index].parent] += excess[index];
  std::vector<double> change(clusters_.size(), 0);
  for (int index = root - 1; index >= 0; --index) {
    Cluster& cluster = clusters_[index];
    cluster.velocity = HeldKarpTuning::kMomentum * cluster.velocity +
                       (1 - HeldKarpTuning::kMomentum) * excess[index];
    change[index] = change[cluster.parent] + pace_ * cluster.step * cluster.velocity;
  }
  const auto limit = static_cast<double>(limit_);
  for (std::size_t node = 0; node < penalties_.size(); ++node) {
    penalties_[node] = static_cast<Length>(
        std::clamp(static_cast<double>(penalties_[node]) + change[node], -limit, limit));
  }
}

}  // namespace atta::tour
