#include "colonies/sites/bounds/branch_and_bound.hpp"

#include <utility>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

bool has_whole_costs(const Network& network) {
  const auto whole = [](double cost) { return cost == std::floor(cost); };
  return !network.stocked &&
         std::all_of(network.lane_costs.begin(), network.lane_costs.end(), whole) &&
         std::all_of(network.sites.begin(), network.sites.end(),
                     [&](const Site& site) { return whole(site.fixed_cost); });
}

double cost_ceiling(const Network& network) {
  std::vector<double> dearest(network.customers.size(), 0);
  double sum = 1;
  for (int index = 0; index < network.site_count(); ++index) {
    const Site& site = network.sites[index];
    sum += std::abs(site.fixed_cost);
    // An order is placed at most twice a review, and stock never exceeds the capacity by much.
    if (network.stocked) {
      sum += 2 * site.stocking.order_cost / site.stocking.review_period +
             2 * site.stocking.holding_cost * site.capacity;
    }
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      const double lane = network.lane(index, customer);
      if (lane < kInfinity) dearest[customer] = std::max(dearest[customer], lane);
    }
  }
  for (const double lane : dearest) sum += lane;
  return 1.01 * sum;
}

Ascent node_ascent(const Network& network, double cutoff) {
  using Tuning = BranchAndBoundTuning;
  if (!network.refined) return {cutoff, Tuning::kIterations, Tuning::kPatience, Tuning::kFirstStep};
  return {cutoff, Tuning::kIterations, Tuning::kRefinedPatience, Tuning::kRefinedStep,
          Tuning::kRefinedDeflection};
}

}  // namespace

BranchAndBound::BranchAndBound(const Network& network, Branch root)
    : network_(&network), ceiling_(cost_ceiling(network)), whole_costs_(has_whole_costs(network)) {
  root.bound = rounded_up(root.bound);
  if (root.bound < ceiling_) open_.push_back({std::move(root), {}});
}

double BranchAndBound::rounded_up(double bound) const {
  return whole_costs_ ? std::ceil(bound) + 0.0 : bound;
}

double BranchAndBound::cutoff(const EliteSet& elite) const {
  const double cost = std::min(elite.entry_cost(), ceiling_);
  return cost - (whole_costs_ ? 0.999 : 1e-10 * std::abs(cost));
}

double BranchAndBound::bound() const {
  double least = kInfinity;
  for (const Node& node : open_) least = std::min(least, node.branch.bound);
  return least;
}

void BranchAndBound::advance(int branches, EliteSet& elite, Random& random,
                             const Deadline& deadline) {
  for (int done = 0;; ++done) {
    std::erase_if(open_,
                  [limit = cutoff(elite)](const Node& node) { return node.branch.bound >= limit; });
    if (open_.empty() || done == branches || (done > 0 && deadline.expired())) return;
    expand(take_node(), elite, random, deadline);
  }
}

// When the open branches take too much memory it goes depth first, which adds few.
BranchAndBound::Node BranchAndBound::take_node() {
  auto taken = open_.end() - 1;
  if (open_.size() * (network_->customers.size() + 100) < BranchAndBoundTuning::kMostNumbers) {
    taken = std::min_element(
                open_.rbegin(), open_.rend(),
                [](const Node& a, const Node& b) { return a.branch.bound < b.branch.bound; })
                .base() -
            1;
  }
  Node node = std::move(*taken);
  open_.erase(taken);
  return node;
}

const Network& BranchAndBound::restrict_to(const Node& node) {
  if (node.rules.empty()) return *network_;
  restricted_ = *network_;
  for (const LaneRule& rule : node.rules) {
    for (int site = 0; site < restricted_.site_count(); ++site) {
      if ((site == rule.site) != rule.required) restricted_.lane(site, rule.customer) = kInfinity;
    }
  }
  return restricted_;
}

void BranchAndBound::expand(Node node, EliteSet& elite, Random& random, const Deadline& deadline) {
  const Network& network = restrict_to(node);
  Branch& branch = node.branch;
  const double inherited = branch.bound;
  relaxation_.bind(network);
  relaxation_.ascend(branch, node_ascent(network, std::min(elite.entry_cost(), ceiling_)),
                     deadline);
  branch.bound = std::max(inherited, rounded_up(relaxation_.certify(branch)));
  if (branch.bound >= cutoff(elite)) return;
  relaxation_.fix_sites(branch, cutoff(elite));
  // While the multipliers alone gain well, that is cheaper than two branches.
  if (branch.bound - inherited > BranchAndBoundTuning::kGainToRepeat * (cutoff(elite) - inherited))
    return open_.push_back(std::move(node));

  int doubtful = -1;
  double most_doubt = -1;
  for (int site = 0; site < network.site_count(); ++site) {
    const double openness = relaxation_.openness()[site];
    const double doubt =
        (openness * (1 - openness) + 1e-3) * (1 + std::abs(network.sites[site].fixed_cost));
    if (branch.statuses[site] != Status::kFree || doubt <= most_doubt) continue;
    doubtful = site;
    most_doubt = doubt;
  }
  if (doubtful >= 0) {
    for (const bool likely : {false, true}) {
      const bool open = likely == (relaxation_.openness()[doubtful] > 0.5);
      branch.statuses[doubtful] = open ? Status::kOpen : Status::kClosed;
      open_.push_back(node);
    }
    return;
  }
  if (relaxation_.certify(branch) >= cutoff(elite)) return;
  if (ejection_chains_.start(network, relaxation_, 4, cutoff(elite) - branch.bound, random)) {
    ejection_chains_.search(node.rules.empty() ? 4 * network.customer_count() + 100 : 30, random,
                            deadline);
    if (!ejection_chains_.best().empty())
      elite.offer({network_->cost(ejection_chains_.best()), ejection_chains_.best()});
    split_on_lane(std::move(node), network, elite);
  }
}

// Takes the largest customer with a choice, if possible one that the columns do not serve just
// once.
void BranchAndBound::split_on_lane(Node node, const Network& network, EliteSet& elite) {
  std::vector<int> covers(network.customers.size());
  Assignment likeliest(network.customers.size(), -1);
  for (int site = 0; site < network.site_count(); ++site) {
    if (!relaxation_.opens(site)) continue;
    for (const int customer : relaxation_.column(site).customers) {
      ++covers[customer];
      likeliest[customer] = site;
    }
  }
  int chosen = -1;
  std::pair<bool, double> priority{false, -1};
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    int lanes = 0;
    int& own = likeliest[customer];
    for (int site = 0; site < network.site_count(); ++site) {
      if (!relaxation_.opens(site) || network.lane(site, customer) == kInfinity) continue;
      ++lanes;
      if (covers[customer] == 0 &&
          (own < 0 || network.lane(site, customer) < network.lane(own, customer)))
        own = site;
    }
    const std::pair urgency(covers[customer] != 1, network.customers[customer].demand);
    if (lanes < 2 || urgency <= priority) continue;
    chosen = customer;
    priority = urgency;
  }
  elite.offer({network_->cost(likeliest), likeliest});
  if (chosen < 0) return;
  node.rules.push_back({likeliest[chosen], chosen, false});
  open_.push_back(node);
  node.rules.back().required = true;
  // A higher multiplier costs nothing once the customer is in its site's knapsack, and gets it
  // there.
  node.branch.multipliers[chosen] += 2 * std::max(0.0, cutoff(elite) - node.branch.bound);
  open_.push_back(std::move(node));
}

}  // namespace atta::sites
