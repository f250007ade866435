#include "colonies/tour/model/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/core/random.hpp"
#include "colonies/core/validation.hpp"

namespace atta::tour {
namespace {

bool comes_before(const Arc& a, const Arc& b) {
  return std::pair(a.from, a.to) < std::pair(b.from, b.to);
}

/// The least 10^d, from `steps` up, in whose units `cost` is whole; 0 if there is none.
double steps_for(double cost, double steps) {
  for (; steps > 0 && steps <= 1e6; steps *= 10) {
    const double units = std::abs(cost * steps);
    if (steps == 1 ? units == std::floor(units)
                   : units < 1e11 && std::abs(units - std::round(units)) <= 1e-14 * units) {
      return steps;
    }
  }
  return 0;
}

/// The largest differences between any two nodes' traits.
Terms trait_spread(const std::vector<Traits>& traits) {
  if (traits.empty()) return {};
  Traits low = traits.front();
  Traits high = low;
  for (const Traits& node : traits) {
    low.structure = std::min(low.structure, node.structure);
    high.structure = std::max(high.structure, node.structure);
    for (int axis = 0; axis < 3; ++axis) {
      low.culture[axis] = std::min(low.culture[axis], node.culture[axis]);
      high.culture[axis] = std::max(high.culture[axis], node.culture[axis]);
    }
  }
  return terms_between(low, high);
}

}  // namespace

Nodes Nodes::numbered(int count) {
  Nodes nodes;
  for (int node = 1; node <= count; ++node) nodes.names.push_back(std::to_string(node));
  return nodes;
}

Instance::Instance(Nodes nodes, const CostModel& model, int max_nodes)
    : nodes_(std::move(nodes)), model_(model), size_(static_cast<int>(nodes_.names.size())) {
  if (size_ < 1 || size_ > max_nodes) {
    throw InputError(
        fmt::format("{} nodes; this kind of instance takes from 1 to {}", size_, max_nodes));
  }
  if (!nodes_.traits.empty() && nodes_.traits.size() != nodes_.names.size()) {
    throw InputError("traits must be given for every node or for none");
  }
  RecordCheck("model").amount("noise_sd", model_.noise_sd);
  for (std::size_t node = 0; node < nodes_.traits.size(); ++node) {
    const auto& [structure, culture, unmet] = nodes_.traits[node];
    if (!std::isfinite(structure + culture[0] + culture[1] + culture[2] + unmet))
      RecordCheck("traits", node, &nodes_.names[node]).fail("they must be finite");
  }
  const auto is_blank = [](const Traits& traits) { return traits == Traits{}; };
  if (std::all_of(nodes_.traits.begin(), nodes_.traits.end(), is_blank)) nodes_.traits.clear();
  for (int node = 0; node < size_; ++node) {
    if (!(std::abs(arrival_cost(node)) <= kMaxArcCost)) {
      throw InputError(fmt::format("unmet demand at '{}' costs {:g}; the limit is ±{:g}",
                                   nodes_.names[node], arrival_cost(node), kMaxArcCost));
    }
  }
}

Instance::Instance(Nodes nodes, std::vector<double> costs)
    : Instance(std::move(nodes), CostModel{}, kMaxMatrixNodes) {
  if (costs.size() != static_cast<std::size_t>(size_) * size_) {
    throw InputError(fmt::format("{} costs do not make a matrix of {} nodes", costs.size(), size_));
  }
  nodes_.traits.clear();
  matrix_ = std::move(costs);
  describe_matrix();
}

Instance::Instance(Nodes nodes, Geometry geometry, const CostModel& model)
    : Instance(std::move(nodes), model, kMaxNodes) {
  if (geometry.points().size() != nodes_.names.size()) {
    throw InputError("coordinates must be given for every node");
  }
  const Terms& weights = model_.weights;
  if (std::min({weights.distance, weights.structure, weights.culture}) < 0 &&
      size_ > kMaxMatrixNodes) {
    throw InputError(fmt::format("negative weights take at most {} nodes", kMaxMatrixNodes));
  }
  const Terms spread = trait_spread(nodes_.traits);
  largest_link_cost_ = std::abs(weights.distance) * geometry.greatest_distance() +
                       std::abs(weights.structure) * spread.structure +
                       std::abs(weights.culture) * spread.culture +
                       Random::kNormalLimit * model_.noise_sd;
  if (!(largest_link_cost_ <= kMaxArcCost)) {
    throw InputError(fmt::format("arcs cost up to {:g}, and the limit is {:g}; use a larger unit",
                                 largest_link_cost_, kMaxArcCost));
  }
  symmetric_ = model_.noise_sd == 0;
  geometry_ = std::move(geometry);
  steps_per_unit_ = geometry_->is_rounded() && is_pure_distance() ? 1 : 0;
}

Instance::Instance(Nodes nodes, std::vector<Arc> arcs, const CostModel& model)
    : Instance(std::move(nodes), model, kMaxMatrixNodes) {
  arcs_ = std::move(arcs);
  std::sort(arcs_.begin(), arcs_.end(), comes_before);
  matrix_.assign(static_cast<std::size_t>(size_) * size_, kInfinity);
  for (const Arc& arc : arcs_) {
    if (std::min(arc.from, arc.to) < 0 || std::max(arc.from, arc.to) >= size_) {
      throw InputError(fmt::format("the arc {} → {} leaves the nodes", arc.from, arc.to));
    }
    if (&arc != arcs_.data() && !comes_before(*(&arc - 1), arc))
      throw InputError(fmt::format("the arc {} → {} is listed twice", arc.from, arc.to));
    matrix_[static_cast<std::size_t>(arc.from) * size_ + arc.to] = model_.link_cost(
        arc.from, arc.to, arc.terms, nodes_.traits.empty() ? 0 : nodes_.traits[arc.to].unmet);
  }
  describe_matrix();
}

void Instance::describe_matrix() {
  steps_per_unit_ = 1;
  for (int from = 0; from < size_; ++from) {
    matrix_[static_cast<std::size_t>(from) * size_ + from] = 0;
    for (int to = 0; to < size_; ++to) {
      const double cost = link_cost(from, to);
      symmetric_ = symmetric_ && cost == link_cost(to, from);
      if (cost == kInfinity) {
        has_forbidden_arcs_ = true;
      } else if (std::abs(cost) <= kMaxArcCost) {
        largest_link_cost_ = std::max(largest_link_cost_, std::abs(cost));
        steps_per_unit_ = steps_for(cost, steps_per_unit_);
      } else {
        throw InputError(fmt::format("the arc from '{}' to '{}' costs {:g}; the limit is ±{:g}",
                                     nodes_.names[from], nodes_.names[to], cost, kMaxArcCost));
      }
    }
  }
}

bool Instance::is_pure_distance() const {
  return geometry_ && nodes_.traits.empty() && model_.noise_sd == 0 && model_.weights.distance == 1;
}

Terms Instance::terms(int from, int to) const {
  if (geometry_) return formula().terms(from, to);
  if (arcs_.empty()) return {.distance = link_cost(from, to)};
  return std::lower_bound(arcs_.begin(), arcs_.end(), Arc{from, to, {}}, comes_before)->terms;
}

LinkFormula Instance::formula() const {
  return {geometry_->rule(), model_, geometry_->operands().data(),
          nodes_.traits.empty() ? nullptr : nodes_.traits.data()};
}

double Instance::computed_link_cost(int from, int to) const {
  return is_pure_distance() ? geometry_->distance(from, to) : formula()(from, to);
}

double Instance::tour_cost(std::span<const int> order) const {
  if (order.size() < 2) return 0;
  long double sum = 0;
  int from = order.back();
  for (const int to : order) sum += cost(std::exchange(from, to), to);
  return static_cast<double>(sum);
}

}  // namespace atta::tour
