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
    : preprocessing_(&preprocessing),
      network_(preprocessing.network.get()),
      whole_costs_(network_->has_whole_costs()),
      ceiling_(cost_ceiling(*network_)),
      relaxation_(*network_),
      simplex_(preprocessing.linear) {
  if (!preprocessing.infeasibility.empty() || preprocessing.root.bound >= ceiling_) return;
  open_.push_back(preprocessing.root);
  open_.back().bound = rounded_up(open_.back().bound);
}

double BranchAndBound::rounded_up(double bound) const {
  return whole_costs_ ? std::ceil(bound) + 0.0 : bound;
}

double BranchAndBound::cutoff() const {
  const double cost = std::min(best_cost_, ceiling_);
  return cost - std::max(whole_costs_ ? 0.999 : 0, 1e-9 * cost);
}

double BranchAndBound::bound() const {
  double least = least_leaf_;
  for (const Branch& node : open_) least = std::min(least, node.bound);
  return least;
}

BranchAndBound::Finds BranchAndBound::advance(int nodes, double best_cost,
                                              const Deadline& deadline) {
  best_cost_ = best_cost;
  relaxation_.forget();
  for (int done = 0;; ++done) {
    std::erase_if(open_, [limit = cutoff()](const Branch& node) { return node.bound >= limit; });
    if (least_leaf_ >= cutoff()) least_leaf_ = kInfinity;
    if (open_.empty() || done == nodes || (done > 0 && deadline.expired())) break;
    expand(take_node(), deadline);
  }
  return std::exchange(finds_, {});
}

// Depth first finds a first plan soonest, and adds few nodes when they take too much memory.
Branch BranchAndBound::take_node() {
  auto taken = open_.end() - 1;
  if (best_cost_ < kInfinity &&
      open_.size() * (taken->multipliers.size() + 100) < BranchAndBoundTuning::kMostNumbers)
    taken = std::ranges::min_element(open_.rbegin(), open_.rend(), {}, &Branch::bound).base() - 1;
  Branch node = std::move(*taken);
  open_.erase(taken);
  return node;
}

bool BranchAndBound::solve_flow(std::span<const Status> statuses) {
  simplex_ = preprocessing_->linear;
  simplex_.set_statuses(statuses);
  return simplex_.solve();
}

void BranchAndBound::try_sites(std::span<const Status> statuses, double bound, bool is_leaf) {
  if (!network_->allows(statuses) || !solve_flow(statuses)) return;
  if (is_leaf)
    least_leaf_ =
        std::min(least_leaf_, std::max(bound, rounded_up(simplex_.value() * (1 - 1e-14))));
  SitedFlows design = SitedFlows::of(*network_, simplex_.flows());
  if (network_->has_lane_charges()) finds_.sets.emplace_back(statuses.begin(), statuses.end());
  if (design.cost >= best_cost_) return;
  best_cost_ = design.cost;
  finds_.design = std::move(design);
}

void BranchAndBound::expand(Branch node, const Deadline& deadline) {
  using Tuning = BranchAndBoundTuning;
  if (std::ranges::count(node.statuses, Status::kFree) == 0)
    return try_sites(node.statuses, node.bound, true);
  // Multipliers would take long to show that no flow exists.
  if (best_cost_ == kInfinity && !solve_flow(node.statuses)) return;

  const double inherited = node.bound;
  relaxation_.ascend(node,
                     {std::min(best_cost_, ceiling_), Tuning::kIterations, Tuning::kPatience,
                      Tuning::kFirstStep, Tuning::kDeflection},
                     deadline);
  node.bound = std::max(inherited, rounded_up(node.bound));
  if (node.bound >= cutoff()) return;
  relaxation_.fix_sites(node, cutoff());
  const int site = doubtful_site(node);
  // While the multipliers alone gain well, that is cheaper than two nodes.
  if (site < 0 || node.bound - inherited > Tuning::kGainToRepeat * (cutoff() - inherited))
    return open_.push_back(std::move(node));

  const double openness = relaxation_.openness()[site];
  if (openness * (1 - openness) < Tuning::kNearlyWhole)
    try_sites(relaxation_.chosen_sites(), node.bound, false);
  const double bound = node.bound;
  for (const bool likely : {false, true}) {
    const bool open = likely == (openness > 0.5);
    node.statuses[site] = open ? Status::kOpen : Status::kClosed;
    node.bound = std::max(bound, rounded_up(relaxation_.bound_if(site, open)));
    open_.push_back(node);
  }
}

/// The free site with the most cost in doubt, or −1. Closing a site that is seldom open gains
/// little.
int BranchAndBound::doubtful_site(const Branch& node) const {
  const double typical = node.bound / network_->senders();
  int doubtful = -1;
  double most_doubt = -1;
  for (int sender = 0; sender < network_->senders(); ++sender) {
    const double openness = relaxation_.openness()[sender];
    const double doubt = (openness * std::sqrt(openness) * (1 - openness) + 1e-3) *
                         (network_->site(sender).fixed_cost + 0.1 * std::abs(typical));
    if (node.statuses[sender] != Status::kFree || doubt <= most_doubt) continue;
    doubtful = sender;
    most_doubt = doubt;
  }
  return doubtful;
}

}  // namespace atta::transport
