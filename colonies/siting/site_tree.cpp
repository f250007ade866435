#include "colonies/siting/site_tree.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/siting/tuning.hpp"

namespace atta {

SiteTree::SiteTree(Branch root, double ceiling, bool has_whole_costs)
    : ceiling_(ceiling), has_whole_costs_(has_whole_costs) {
  root.bound = rounded_up(root.bound);
  if (root.bound < ceiling_) add({std::move(root)});
}

double SiteTree::rounded_up(double bound) const {
  return has_whole_costs_ ? std::ceil(bound) + 0.0 : bound;
}

double SiteTree::cutoff() const {
  const double cost = std::min(cost_to_beat(), ceiling_);
  return cost - (has_whole_costs_ ? 0.999 : 1e-10 * std::abs(cost));
}

double SiteTree::bound() const {
  double least = least_leaf_;
  for (const Node& node : open_) least = std::min(least, node.branch.bound);
  return least;
}

void SiteTree::grow(int nodes, const Deadline& deadline) {
  for (int done = 0;; ++done) {
    const double limit = cutoff();
    std::erase_if(open_, [&](const Node& node) { return node.branch.bound >= limit; });
    if (least_leaf_ >= limit) least_leaf_ = kInfinity;
    if (open_.empty() || done == nodes || (done > 0 && deadline.expired())) return;
    expand(take_node(), deadline);
  }
}

// Depth first adds few nodes when they take too much memory.
SiteTree::Node SiteTree::take_node() {
  auto taken = open_.end() - 1;
  if (!is_after_a_leaf() &&
      open_.size() * (taken->branch.multipliers.size() + 100) < TreeTuning::kMostNumbers) {
    const auto bound_of = [](const Node& node) { return node.branch.bound; };
    taken = std::ranges::min_element(open_.rbegin(), open_.rend(), {}, bound_of).base() - 1;
  }
  Node node = std::move(*taken);
  open_.erase(taken);
  return node;
}

void SiteTree::expand(Node node, const Deadline& deadline) {
  Branch& branch = node.branch;
  const double inherited = branch.bound;
  const double bound =
      std::max(inherited, rounded_up(relax(node, std::min(cost_to_beat(), ceiling_), deadline)));
  branch.bound = bound;
  if (bound >= cutoff()) return;
  relaxation().fix_sites(branch, cutoff());
  // While the multipliers alone gain well, that is cheaper than two nodes.
  if (bound - inherited > TreeTuning::kGainToRepeat * (cutoff() - inherited))
    return add(std::move(node));

  const int site = most_doubtful_site(node);
  if (site < 0) return settle(std::move(node), deadline);
  probe(site);
  for (const bool likely : {false, true}) {
    const bool open = likely == (relaxation().openness()[site] > 0.5);
    branch.statuses[site] = open ? Status::kOpen : Status::kClosed;
    branch.bound = std::max(bound, rounded_up(relaxation().bound_if(site, open)));
    add(node);
  }
}

int SiteTree::most_doubtful_site(const Node& node) const {
  int doubtful = -1;
  double most = -1;
  for (int site = 0; site < std::ssize(node.branch.statuses); ++site) {
    if (node.branch.statuses[site] != Status::kFree) continue;
    if (const double own = doubt(node, site); own > most) {
      doubtful = site;
      most = own;
    }
  }
  return doubtful;
}

}  // namespace atta
