#include "colonies/sites/site_ant.hpp"

#include <utility>

namespace atta::sites {
namespace {

// Of the subgradient method: at the start, after each choice, and when the sites are settled.
constexpr int kFirstIterations = 40;
constexpr int kBranchIterations = 20;
constexpr int kLastIterations = 60;
/// How many branches an ant with a cutoff may bound.
constexpr int kBranches = 8;
/// The lanes that each customer keeps, unless they gave no feasible plan.
constexpr int kBreadth = 4;
/// An ant with no plan to fall back on keeps the rest of its time for assigning the customers.
constexpr double kShareForSites = 0.5;

}  // namespace

Find SiteAnt::run(const Network& network, const Errand& errand, Random& random,
                  const Deadline& deadline) {
  network_ = &network;
  errand_ = &errand;
  random_ = &random;
  deadline_ = &deadline;
  cutoff_ = errand.cutoff;
  sites_due_ = cutoff_ < kInfinity ? deadline : deadline.portion(kShareForSites);
  branches_left_ = cutoff_ < kInfinity ? kBranches : 1;
  find_ = {};
  relaxation_.bind(network);
  explore(errand.start, 0);
  return std::move(find_);
}

void SiteAnt::ascend(Branch& branch, int iterations) {
  relaxation_.ascend(branch, {cutoff_, iterations, 4, cutoff_ == kInfinity ? 0.05 : 0.5},
                     *deadline_);
}

void SiteAnt::explore(Branch branch, int depth) {
  --branches_left_;
  ascend(branch, depth == 0 ? kFirstIterations : kBranchIterations);
  if (branch.bound >= cutoff_) return;
  relaxation_.fix_sites(branch, cutoff_);
  const std::vector<int> chosen = sites_due_.expired() ? std::vector<int>() : draw_sites(branch);
  if (chosen.empty()) return settle(std::move(branch));
  Branch opened = branch;
  for (const int site : chosen) opened.statuses[site] = Status::kOpen;
  explore(std::move(opened), depth + 1);
  if (branches_left_ <= 0) return;
  branch.statuses[chosen.front()] = Status::kClosed;
  explore(std::move(branch), depth + 1);
}

/// Of the sites about which the relaxation is in doubt, one; or several if there are many.
std::vector<int> SiteAnt::draw_sites(const Branch& branch) {
  constexpr double kDoubt = 0.1;
  std::vector<std::pair<double, int>> draws;
  double undecided = 0;
  for (int site = 0; site < network_->site_count(); ++site) {
    const double openness = relaxation_.openness()[site];
    if (branch.statuses[site] != Status::kFree || openness < kDoubt || openness > 1 - kDoubt)
      continue;
    // The least exponential draw over its weight is a roulette.
    const double weight = errand_->trails[site] * std::pow(openness, errand_->beta);
    draws.emplace_back(-std::log(random_->uniform()) / weight, site);
    undecided += openness;
  }
  std::sort(draws.begin(), draws.end());
  std::vector<int> chosen;
  for (const auto& [draw, site] : draws) {
    if (static_cast<double>(chosen.size()) <= undecided / 6) chosen.push_back(site);
  }
  return chosen;
}

void SiteAnt::settle(Branch branch) {
  if (is_late()) return;
  for (int site = 0; site < network_->site_count(); ++site) {
    branch.statuses[site] = relaxation_.opens(site) ? Status::kOpen : Status::kClosed;
  }
  ascend(branch, kLastIterations);
  if (branch.bound >= cutoff_) return;
  assign(branch, kBreadth);
  if (cutoff_ == kInfinity) widen_until_feasible(std::move(branch));
}

void SiteAnt::assign(const Branch& branch, int breadth) {
  const bool desperate = breadth > kBreadth;
  const double per_customer = std::abs(branch.bound) / network_->customer_count();
  const double margin =
      desperate ? kInfinity : std::min(cutoff_ - branch.bound + 0.1 * per_customer, per_customer);
  if (!reassignment_.start(*network_, relaxation_, breadth, margin, *random_)) return;
  // It goes on while it gains. Without local search it stops at the first feasible plan.
  double last = kInfinity;
  for (int rounds_left = desperate ? 10 : 2; rounds_left > 0; --rounds_left) {
    reassignment_.search(40 * reassignment_.open_count(), *random_,
                         errand_->urgent && cutoff_ == kInfinity ? Deadline() : *deadline_);
    if (deadline_->expired()) rounds_left = std::min(rounds_left, 2);
    if (reassignment_.best().empty()) continue;
    const double cost = network_->cost(reassignment_.best());
    if (cost < cutoff_) {
      cutoff_ = cost;
      find_ = {{cost, reassignment_.best()}, branch.fees};
    }
    if (!errand_->local_search || deadline_->expired()) return;
    if (cost < std::exchange(last, cost)) rounds_left = 2;
  }
}

/// For an ant that must bring back some plan: opens ever more sites, and tries ever more lanes.
/// Past the deadline it skips the small steps.
void SiteAnt::widen_until_feasible(Branch branch) {
  for (int extra = 0; cutoff_ == kInfinity && !is_late(); extra = std::max(1, 2 * extra)) {
    if (deadline_->expired()) extra = std::max(extra, reassignment_.open_count() / 16);
    Branch all{network_->statuses(), branch.fees};
    relaxation_.certify(all);
    std::vector<std::pair<double, int>> closed;
    for (int site = 0; site < network_->site_count(); ++site) {
      if (branch.statuses[site] == Status::kClosed && all.statuses[site] != Status::kClosed) {
        closed.emplace_back(relaxation_.reduced_cost(site), site);
      }
    }
    std::sort(closed.begin(), closed.end());
    closed.resize(std::min<std::size_t>(closed.size(), extra));
    for (const auto& [cost, site] : closed) branch.statuses[site] = Status::kOpen;
    ascend(branch, kBranchIterations);
    assign(branch, 6 + std::min(extra, 16));
    if (extra > 0 && closed.empty()) return;
  }
}

}  // namespace atta::sites
