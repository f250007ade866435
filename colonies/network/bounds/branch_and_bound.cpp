#include "colonies/network/bounds/branch_and_bound.hpp"

#include "colonies/network/tuning.hpp"

namespace atta::network {

std::vector<Branch> BranchAndBound::advance(int nodes, double best_cost, const Deadline& deadline) {
  best_cost_ = best_cost;
  grow(nodes, deadline);
  return std::exchange(leaves_, {});
}

double BranchAndBound::relax(Node& node, double aim, const Deadline& deadline) {
  using Tuning = BranchAndBoundTuning;
  Branch& branch = node.branch;
  const double inherited = branch.bound;
  relaxation_.ascend(
      branch, {aim, Tuning::kEvaluations, Tuning::kEvaluationsForACore, Tuning::kTemperature},
      deadline);
  if (std::ranges::count(branch.statuses, Status::kFree) > 0 || deadline.expired())
    return branch.bound;
  add_leaf(std::max(inherited, branch.bound));
  if (branch.bound < aim) leaves_.push_back(branch);
  return kInfinity;
}

double BranchAndBound::doubt(const Node& node, int site) const {
  const double openness = relaxation_.openness()[site];
  const double typical =
      std::abs(node.branch.bound) / static_cast<double>(node.branch.statuses.size());
  return (openness * std::sqrt(openness) * (1 - openness) + 1e-4) *
         (preprocessing_->network->tier().sites[site].fixed_cost + 0.1 * typical + 1e-9);
}

}  // namespace atta::network
