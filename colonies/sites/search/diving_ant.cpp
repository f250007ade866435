#include "colonies/sites/search/diving_ant.hpp"

#include <utility>

#include "colonies/sites/moves/repacking.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::sites {

DiveResult DivingAnt::run(const Network& network, const Dive& dive, Random& random,
                          const Deadline& deadline) {
  network_ = &network;
  begin(dive, random, deadline);
  sites_due_ = cutoff_ < kInfinity
                   ? deadline
                   : deadline.portion(DivingTuning::share_for_sites(network.stocked));
  result_ = {};
  relaxation_.bind(network);
  explore(dive.start, 0);
  return std::move(result_);
}

void DivingAnt::ascend(Branch& branch, int iterations) {
  relaxation_.ascend(
      branch,
      {cutoff_, iterations, DivingTuning::kPatience,
       cutoff_ == kInfinity ? DivingTuning::kFirstStepWithoutCutoff : DivingTuning::kFirstStep},
      *deadline_);
}

void DivingAnt::relax(Branch& branch, bool is_first) {
  ascend(branch, is_first ? DivingTuning::kFirstIterations : DivingTuning::kBranchIterations);
}

/// Settles every site as the relaxation has it. Returns whether the bound still leaves hope.
bool DivingAnt::fix_to_relaxation(Branch& branch) {
  for (int site = 0; site < network_->site_count(); ++site)
    branch.statuses[site] = relaxation_.opens(site) ? Status::kOpen : Status::kClosed;
  ascend(branch, DivingTuning::kLastIterations);
  return branch.bound < cutoff_;
}

void DivingAnt::settle(Branch branch, int /*depth*/) {
  if (is_late() || !fix_to_relaxation(branch)) return;
  assign(branch, DivingTuning::kBreadth);
  repack_if_unfit(branch);
  if (cutoff_ == kInfinity) close_starved_sites(branch);
  if (cutoff_ == kInfinity) widen_until_feasible(std::move(branch));
}

/// With stock, the relaxation may open several sites too few, which no longer search would mend.
int DivingAnt::sites_missing() const {
  return network_->stocked
             ? static_cast<int>(DivingTuning::kSitesForAnOverflow * ejection_chains_.overflow())
             : 0;
}

void DivingAnt::assign(const Branch& branch, int breadth) {
  const bool desperate = breadth > DivingTuning::kBreadth;
  const double per_customer = std::abs(branch.bound) / network_->customer_count();
  const double margin =
      desperate ? kInfinity
                : std::min(cutoff_ - branch.bound + DivingTuning::kLaneMargin * per_customer,
                           per_customer);
  if (!ejection_chains_.start(*network_, relaxation_, breadth, margin, *random_)) return;
  // It goes on while it gains. Without local search it stops at the first feasible plan.
  double last = kInfinity;
  double overflow = kInfinity;
  for (int rounds_left = desperate ? 10 : 2; rounds_left > 0; --rounds_left) {
    ejection_chains_.search(DivingTuning::kStepsForEachSite * ejection_chains_.open_count(),
                            *random_,
                            dive_->urgent && cutoff_ == kInfinity ? Deadline() : *deadline_);
    if (deadline_->expired()) rounds_left = std::min(rounds_left, 2);
    if (ejection_chains_.best().empty() && network_->stocked && cutoff_ == kInfinity) {
      const double before = std::exchange(overflow, ejection_chains_.overflow());
      const bool gains = overflow < DivingTuning::kFallingOverflow * before;
      if (!gains && sites_missing() > 0) return;
      if (gains && !deadline_->expired())
        rounds_left = std::max(rounds_left, DivingTuning::kRoundsAfterAFall);
    }
    if (ejection_chains_.best().empty()) continue;
    const double cost = network_->cost(ejection_chains_.best());
    if (cost < cutoff_) {
      cutoff_ = cost;
      result_ = {{cost, ejection_chains_.best()}, branch.multipliers};
    }
    if (!dive_->local_search || deadline_->expired()) return;
    if (cost < std::exchange(last, cost)) rounds_left = 2;
  }
}

void DivingAnt::repack_if_unfit(const Branch& branch) {
  const Assignment& present = ejection_chains_.assignment();
  if (cutoff_ < kInfinity || !network_->stocked ||
      std::ssize(present) != network_->customer_count() || std::ranges::count(present, -1) > 0)
    return;
  const auto plan = repack(*network_, ejection_chains_.open(), present, *random_, *deadline_);
  cutoff_ = plan ? network_->cost(*plan) : kInfinity;
  if (cutoff_ < kInfinity) result_ = {{cutoff_, *plan}, branch.multipliers};
}

/// For an ant that must bring back some plan. More sites would only starve each other, so it bars
/// one that it cannot fill, and lets the relaxation choose the others again.
void DivingAnt::close_starved_sites(const Branch& settled) {
  Branch branch{network_->statuses(), settled.multipliers};
  for (int tries = 0; tries < DivingTuning::kStarvedSites && cutoff_ == kInfinity && !is_late();
       ++tries) {
    const int starved = ejection_chains_.most_starved();
    if (starved < 0) return;
    // A site that must be open gets its customers from the open site with the largest least load.
    int barred = branch.statuses[starved] == Status::kFree ? starved : -1;
    for (int site = 0; barred != starved && site < network_->site_count(); ++site) {
      if (branch.statuses[site] == Status::kFree && relaxation_.opens(site) &&
          (barred < 0 || network_->sites[site].min_load > network_->sites[barred].min_load))
        barred = site;
    }
    if (barred < 0) return;
    branch.statuses[barred] = Status::kClosed;
    ascend(branch, DivingTuning::kFirstIterations);
    if (branch.bound == kInfinity) return;
    Branch chosen = branch;
    if (fix_to_relaxation(chosen)) assign(chosen, DivingTuning::kBreadth);
  }
}

/// Where the rules bar one more site, it may take the place of the smallest that bars it.
bool DivingAnt::trade_up(Branch& branch, int site) const {
  const auto size = [&](int own) { return network_->envelopes[own].most_demand; };
  const int group = network_->tier.sites[site].group;
  int smallest = -1;
  for (int other = 0; other < network_->site_count(); ++other) {
    if (branch.statuses[other] != Status::kOpen) continue;
    const bool is_rival = group >= 0 && network_->tier.sites[other].group == group;
    if (is_rival || smallest < 0 || size(other) < size(smallest)) smallest = other;
    if (is_rival) break;
  }
  if (smallest < 0 || size(smallest) >= size(site) ||
      network_->sites[smallest].status == Status::kOpen)
    return false;
  std::swap(branch.statuses[smallest], branch.statuses[site]);
  return true;
}

/// For an ant that must bring back some plan: opens ever more sites, and tries ever more lanes.
/// Past the deadline it skips the small steps.
void DivingAnt::widen_until_feasible(Branch branch) {
  for (int extra = 0; cutoff_ == kInfinity && !is_late(); extra = std::max(1, 2 * extra)) {
    extra = std::max(extra, sites_missing());
    if (deadline_->expired()) extra = std::max(extra, ejection_chains_.open_count() / 16);
    Branch all{network_->statuses(), branch.multipliers};
    relaxation_.certify(all);
    Ranking closed;
    for (int site = 0; site < network_->site_count(); ++site) {
      if (branch.statuses[site] == Status::kClosed && all.statuses[site] != Status::kClosed) {
        closed.add(site, relaxation_.reduced_cost(site));
      }
    }
    int changes = 0;
    for (const int site : closed.first()) {
      if (changes == extra) break;
      if (network_->tier.try_to_open(branch.statuses, site) || trade_up(branch, site)) ++changes;
    }
    ascend(branch, DivingTuning::kBranchIterations);
    if (branch.bound == kInfinity) return;
    assign(branch, 6 + std::min(extra, 16));
    repack_if_unfit(branch);
    if (extra > 0 && (changes == 0 || extra > 2 * network_->site_count())) return;
  }
}

}  // namespace atta::sites
