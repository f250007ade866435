#include "colonies/transport/bounds/branch_and_bound.hpp"

#include <utility>

#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

double cost_ceiling(const Network& network) {
  double sum = 1;
  for (const Arc& arc : network.arcs()) sum += arc.fixed_cost + arc.unit_cost * arc.most;
  return 1.01 * sum;
}

}  // namespace

BranchAndBound::BranchAndBound(const Preprocessing& preprocessing)
    : SiteTree(
          preprocessing.infeasibility.empty() ? preprocessing.root : Branch{.bound = kInfinity},
          cost_ceiling(*preprocessing.network), preprocessing.network->has_whole_costs()),
      preprocessing_(&preprocessing),
      network_(preprocessing.network.get()),
      relaxation_(*network_),
      simplex_(preprocessing.linear) {}

BranchAndBound::Finds BranchAndBound::advance(int nodes, double best_cost,
                                              const Deadline& deadline) {
  best_cost_ = best_cost;
  relaxation_.forget();
  grow(nodes, deadline);
  return std::exchange(finds_, {});
}

bool BranchAndBound::solve_flow(std::span<const Status> statuses) {
  simplex_ = preprocessing_->linear;
  simplex_.set_statuses(statuses);
  return simplex_.solve();
}

bool BranchAndBound::try_sites(std::span<const Status> statuses) {
  if (!network_->allows(statuses) || !solve_flow(statuses)) return false;
  if (network_->has_lane_charges()) finds_.sets.emplace_back(statuses.begin(), statuses.end());
  if (SitedFlows plan = SitedFlows::of(*network_, simplex_.flows()); plan.cost < best_cost_) {
    best_cost_ = plan.cost;
    finds_.plan = std::move(plan);
  }
  return true;
}

double BranchAndBound::relax(Node& node, double aim, const Deadline& deadline) {
  using Tuning = BranchAndBoundTuning;
  Branch& branch = node.branch;
  if (std::ranges::count(branch.statuses, Status::kFree) == 0) {
    if (try_sites(branch.statuses))
      add_leaf(std::max(branch.bound, simplex_.value() * (1 - 1e-14)));
    return kInfinity;
  }
  // Multipliers would take long to show that no flow exists.
  if (best_cost_ == kInfinity && !solve_flow(branch.statuses)) return kInfinity;
  relaxation_.ascend(
      branch,
      {aim, Tuning::kIterations, Tuning::kPatience, Tuning::kFirstStep, Tuning::kDeflection},
      deadline);
  return branch.bound;
}

/// Closing a site that is seldom open gains little.
double BranchAndBound::doubt(const Node& node, int site) const {
  const double openness = relaxation_.openness()[site];
  const double typical = node.branch.bound / network_->senders();
  return (openness * std::sqrt(openness) * (1 - openness) + 1e-3) *
         (network_->site(site).fixed_cost + 0.1 * std::abs(typical));
}

void BranchAndBound::probe(int site) {
  const double openness = relaxation_.openness()[site];
  if (openness * (1 - openness) < BranchAndBoundTuning::kNearlyWhole)
    try_sites(relaxation_.chosen_sites());
}

}  // namespace atta::transport
