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
    : SiteTree(std::move(root), cost_ceiling(network), has_whole_costs(network)),
      network_(&network) {}

void BranchAndBound::advance(int branches, EliteSet& elite, Random& random,
                             const Deadline& deadline) {
  elite_ = &elite;
  random_ = &random;
  grow(branches, deadline);
}

double BranchAndBound::relax(Node& node, double aim, const Deadline& deadline) {
  if (!node.rules.empty()) restricted_ = *network_;
  for (const LaneRule& rule : node.rules) {
    for (int site = 0; site < restricted_.site_count(); ++site) {
      if ((site == rule.site) != rule.required) restricted_.lane(site, rule.customer) = kInfinity;
    }
  }
  relaxation_.bind(network_of(node));
  relaxation_.ascend(node.branch, node_ascent(*network_, aim), deadline);
  return relaxation_.certify(node.branch);
}

double BranchAndBound::doubt(const Node& /*node*/, int site) const {
  const double openness = relaxation_.openness()[site];
  return (openness * (1 - openness) + 1e-3) * (1 + std::abs(network_->sites[site].fixed_cost));
}

void BranchAndBound::settle(Node node, const Deadline& deadline) {
  const Network& network = network_of(node);
  if (relaxation_.certify(node.branch) >= cutoff() ||
      !ejection_chains_.start(network, relaxation_, 4, cutoff() - node.branch.bound, *random_))
    return;
  ejection_chains_.search(node.rules.empty() ? 4 * network.customer_count() + 100 : 30, *random_,
                          deadline);
  if (!ejection_chains_.best().empty())
    elite_->offer({network_->cost(ejection_chains_.best()), ejection_chains_.best()});
  split_on_lane(std::move(node), network);
}

// Takes the largest customer with a choice, if possible one that the columns do not serve just
// once.
void BranchAndBound::split_on_lane(Node node, const Network& network) {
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
  elite_->offer({network_->cost(likeliest), likeliest});
  if (chosen < 0) return;
  node.rules.push_back({likeliest[chosen], chosen, false});
  add(node);
  node.rules.back().required = true;
  // A higher multiplier costs nothing once the customer is in its site's knapsack, and gets it
  // there.
  node.branch.multipliers[chosen] += 2 * std::max(0.0, cutoff() - node.branch.bound);
  add(std::move(node));
}

}  // namespace atta::sites
