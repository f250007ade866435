#include "colonies/transport/search/site_ant.hpp"

#include "colonies/transport/moves/quench.hpp"
#include "colonies/transport/moves/site_descent.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

SiteAnt::SiteAnt(const Network& network)
    : network_(&network), relaxation_(network), format_(network) {}

void SiteAnt::take_up(const SiteTask& task, Random& random, const Deadline& deadline) {
  task_ = &task;
  begin(task, random, deadline);
  proposal_ = {};
  relaxation_.forget();
}

SiteProposal SiteAnt::dive(const SiteTask& task, Random& random, const Deadline& deadline) {
  take_up(task, random, deadline);
  mends_left_ = cutoff_ < kInfinity ? SiteAntTuning::kMends : SiteAntTuning::kMendsForAFirstPlan;

  plants_due_ = cutoff_ == kInfinity && task.local_search && network_->tiers().size() > 1 &&
                !free_sites(network_->instance().plants).empty();
  explore(task.start, 0);
  return std::move(proposal_);
}

void SiteAnt::relax(Branch& branch, bool is_first) {
  using Tuning = SiteAntTuning;
  relaxation_.ascend(
      branch,
      {cutoff_, is_first ? Tuning::kFirstIterations : Tuning::kIterations, Tuning::kPatience,
       cutoff_ < kInfinity ? Tuning::kFirstStep : Tuning::kFirstStepWithoutCutoff,
       Tuning::kDeflection},
      *deadline_);
}

/// Plants come first, since the worth of every distributor depends on them.
std::vector<int> SiteAnt::choose(std::span<const Status> statuses) {
  if (deadline_->expired()) return {};
  const std::vector<int> plants = draw(statuses.first(network_->instance().plants));
  return plants.empty() ? draw(statuses) : plants;
}

bool SiteAnt::overrule(Branch& branch, std::span<const int> chosen) {
  const bool has_plants = !chosen.empty() && chosen.front() < network_->instance().plants;
  if (has_plants || !std::exchange(plants_due_, false)) return false;
  improve_plants(branch.statuses);
  return true;
}

/// Costs the relaxation's own set. If no flow fits that, the flow shows which sites to change.
void SiteAnt::settle(Branch branch, int depth) {
  const std::vector<Status> open = relaxation_.chosen_sites();
  std::vector<Status> used = open;
  for (int site = 0; site < network_->senders(); ++site) {
    // At their slopes, lanes into a site that had better stand idle would still draw flow.
    if (network_->inflow_charge(site) > 0 && !relaxation_.uses(site)) used[site] = Status::kClosed;
  }
  if (cutoff_ < kInfinity && used == task_->simplex.statuses()) return;
  if (solve(task_->simplex, used) || (used != open && solve(task_->simplex, open))) {
    if (propose(*simplex_)) proposal_.multipliers = std::move(branch.multipliers);
  } else if (mends_left_-- > 0 && mend(branch.statuses)) {
    explore(std::move(branch), depth + 1);
  }
}

/// Opens the closed sites that the infeasible flow needs, or else closes one that it cannot fill.
bool SiteAnt::mend(std::vector<Status>& statuses) const {
  const LaneIndex& index = network_->index();
  bool changed = false;
  const auto open = [&](int site) {
    const bool opened = task_->start.statuses[site] == Status::kFree &&
                        simplex_->statuses()[site] == Status::kClosed &&
                        network_->try_to_open(statuses, site);
    changed = changed || opened;
    return opened;
  };
  for (int site = 0; site < network_->senders(); ++site) {
    if (simplex_->load(site) > 0) open(site);
  }
  for (int place = network_->senders(); !changed && place < network_->instance().size(); ++place) {
    if (simplex_->shortage(place) == 0) continue;
    for (const int entry : index.into(place)) {
      if (open(index.senders[entry])) break;
    }
  }
  for (int site = 0; !changed && site < network_->senders(); ++site) {
    changed = task_->start.statuses[site] == Status::kFree &&
              simplex_->statuses()[site] == Status::kOpen &&
              simplex_->load(site) < network_->min_load(site);
    if (changed) statuses[site] = Status::kClosed;
  }
  return changed;
}

SiteProposal SiteAnt::descend(const SiteTask& task, Random& random, const Deadline& deadline) {
  take_up(task, random, deadline);
  NetworkSimplex current = task.simplex;
  // With lane charges the flow's cost is only a guide, so the best move is costed even if it loses.
  descend_sites(
      *network_, current, free_sites(network_->senders()),
      {SiteAntTuning::kFlowsInADescent, SiteAntTuning::kDoubt, network_->has_lane_charges()},
      deadline);
  if (current.statuses() != task.simplex.statuses()) propose(current);
  return std::move(proposal_);
}

/// The Lagrangian relaxation ties plants only weakly to their lanes, so it chooses them badly. This
/// moves them to a local optimum of the flow in which distributors may open in part.
void SiteAnt::improve_plants(std::vector<Status>& statuses) {
  const int plants = network_->instance().plants;
  NetworkSimplex current = task_->simplex;
  std::vector<Status> trial = statuses;
  std::copy_n(relaxation_.chosen_sites().begin(), plants, trial.begin());
  current.set_statuses(trial);
  if (!current.solve()) return;
  descend_sites(*network_, current, free_sites(plants),
                {SiteAntTuning::kFlowsForEachPlant * plants, SiteAntTuning::kDoubtOfPlants},
                deadline_->portion(SiteAntTuning::kShareForPlants));
  std::copy_n(current.statuses().begin(), plants, statuses.begin());
}

/// Those of the task that are numbered below `end`.
std::vector<int> SiteAnt::free_sites(int end) const {
  std::vector<int> sites;
  for (int site = 0; site < end; ++site) {
    if (task_->start.statuses[site] == Status::kFree) sites.push_back(site);
  }
  return sites;
}

SitedFlows SiteAnt::cost(const SiteTask& task, Random& random, const Deadline& deadline) {
  take_up(task, random, deadline);
  if (solve(task.simplex, task.start.statuses)) propose(*simplex_);
  return std::move(proposal_.plan);
}

bool SiteAnt::solve(const NetworkSimplex& from, std::span<const Status> statuses) {
  simplex_ = from;
  simplex_->set_statuses(statuses);
  return simplex_->solve();
}

/// Returns whether the plan is the ant's best.
bool SiteAnt::propose(const NetworkSimplex& solved) {
  if (solved.value() >= cutoff_) return false;
  const bool anneals = network_->has_lane_charges() && task_->local_search;
  SitedFlows plan = SitedFlows::of(
      *network_, anneals ? quench(solved, format_, *random_, *deadline_) : solved.flows());
  if (plan.cost >= proposal_.plan.cost) return false;
  cutoff_ = std::min(cutoff_, plan.cost);
  proposal_.plan = std::move(plan);
  return true;
}

}  // namespace atta::transport
