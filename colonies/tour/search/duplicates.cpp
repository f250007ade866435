#include "colonies/tour/search/duplicates.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "colonies/core/mapped_colony.hpp"
#include "colonies/tour/model/kd_tree.hpp"
#include "colonies/tour/model/tour.hpp"

namespace atta::tour {
namespace {

using DuplicateGroups = std::vector<std::vector<int>>;

/// Empty unless costs are distances, for which a bridge never pays, and some group is a crowd.
DuplicateGroups find_duplicates(const Instance& instance) {
  constexpr int kLargestHarmlessGroup = 3;
  if (!instance.symmetric() || !KdTree::suits(instance)) return {};
  if (instance.geometry()->rule() == DistanceRule::kGeo) return {};  // its duplicates are 1 apart
  const auto& traits = instance.nodes().traits;
  const auto identity = [&](int node) {
    const Traits own = traits.empty() ? Traits{} : traits[node];
    return std::tuple(instance.geometry()->points()[node], own.structure, own.culture);
  };
  std::vector<int> nodes(instance.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](int a, int b) { return identity(a) < identity(b); });
  DuplicateGroups groups;
  bool crowded = false;
  for (const int node : nodes) {
    if (groups.empty() || identity(groups.back().front()) != identity(node)) groups.emplace_back();
    groups.back().push_back(node);
    crowded = crowded || groups.back().size() > kLargestHarmlessGroup;
  }
  return crowded ? groups : DuplicateGroups();
}

std::shared_ptr<const Instance> one_of_each(const Instance& whole, const DuplicateGroups& groups) {
  Nodes nodes;
  std::vector<Point> points;
  for (const auto& group : groups) {
    nodes.names.push_back(whole.nodes().names[group.front()]);
    if (!whole.nodes().traits.empty()) nodes.traits.push_back(whole.nodes().traits[group.front()]);
    points.push_back(whole.geometry()->points()[group.front()]);
  }
  return std::make_shared<const Instance>(
      std::move(nodes), Geometry(whole.geometry()->rule(), std::move(points)), whole.model());
}

class ContractedColony final : public MappedColony {
 public:
  ContractedColony(std::shared_ptr<const Instance> whole, DuplicateGroups groups,
                   const ColonyMaker& make)
      : whole_(std::move(whole)), groups_(std::move(groups)), group_of_(whole_->size()) {
    const auto reduced = one_of_each(*whole_, groups_);
    inner_ = make(reduced);
    std::vector<int> order(groups_.size());
    std::iota(order.begin(), order.end(), 0);
    duplicates_cost_ = expand(order).cost - reduced->tour_cost(order);
    for (const int group : order) {
      for (const int node : groups_[group]) group_of_[node] = group;
    }
  }

  Step step(const Deadline& deadline) override { return step_inner(deadline, duplicates_cost_); }

  /// Where distances are rounded, each duplicate that a tour passes through apart can save it at
  /// most 2.
  Bound bound() const override {
    const auto duplicates = static_cast<double>(group_of_.size() - groups_.size());
    const bool may_save = whole_->geometry()->is_rounded() && groups_.size() > 1;
    Bound bound = inner_->bound();
    bound.value +=
        duplicates_cost_ - (may_save ? 2 * duplicates * whole_->model().weights.distance : 0);
    return bound;
  }

 private:
  std::optional<Solution> to_inner(const Solution& solution) const override {
    Solution reduced;
    for (const int node : solution.choices) {
      if (node == groups_[group_of_.at(node)].front()) reduced.choices.push_back(group_of_[node]);
    }
    return reduced;
  }

  bool keep(const Solution& solution) override {
    return elite_.offer(to_solution(solution.choices, *whole_));
  }

  Solution expand(std::span<const int> groups) const {
    std::vector<int> order;
    for (const int group : groups) {
      order.insert(order.end(), groups_[group].begin(), groups_[group].end());
    }
    return to_solution(order, *whole_);
  }

  void collect() override {
    if (inner_->elite().best_cost() + duplicates_cost_ < elite_.best_cost()) {
      elite_.offer(expand(inner_->elite().solutions().front().choices));
    }
  }

  std::shared_ptr<const Instance> whole_;
  DuplicateGroups groups_;
  std::vector<int> group_of_;
  double duplicates_cost_ = 0;  ///< what visiting the duplicates adds to any tour
};

}  // namespace

std::unique_ptr<Colony> make_colony_without_duplicates(
    const std::shared_ptr<const Instance>& instance, const ColonyMaker& make) {
  DuplicateGroups groups = find_duplicates(*instance);
  if (groups.empty()) return make(instance);
  return std::make_unique<ContractedColony>(instance, std::move(groups), make);
}

}  // namespace atta::tour
