#include "colonies/network/search/site_ant.hpp"

#include <cmath>
#include <numeric>

#include "colonies/network/moves/completion.hpp"
#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {

std::optional<Branch> SiteAnt::dive(const Dive& dive, const TriedSets& tried, Random& random,
                                    const Deadline& deadline) {
  begin(dive, random, deadline);
  tried_ = &tried;
  mends_left_ = cutoff_ < kInfinity ? SiteAntTuning::kMends : SiteAntTuning::kMendsForAFirstPlan;
  cutoff_ < kInfinity ? explore(dive.start, 0) : descend(dive.start);
  return std::exchange(best_, std::nullopt);
}

/// Without a cutoff nothing would turn a dive back. So a choice that costs far more than those
/// before it is cut down to one site, and that is tried closed too.
void SiteAnt::descend(Branch branch) {
  using Tuning = SiteAntTuning;
  relax(branch, true);
  const double first_bound = branch.bound;
  for (int steps = 1; branch.bound < preprocessing_->ceiling; ++steps) {
    const std::vector<int> chosen = choose(branch.statuses);
    if (chosen.empty()) return settle(std::move(branch), steps);
    const auto relaxed_with = [&](std::span<const int> sites, bool open) {
      Branch next = branch;
      for (const int site : sites) {
        if (!open || !try_to_open(next.statuses, site)) next.statuses[site] = Status::kClosed;
      }
      relax(next, false);
      return next;
    };
    const double usual_rise = (branch.bound - first_bound) / steps;
    const auto is_suspect = [&](const Branch& next) {
      return next.bound > branch.bound + std::max(Tuning::kTimesTheUsualRise * usual_rise,
                                                  Tuning::kHarmlessRise * std::abs(first_bound)) &&
             !deadline_->expired();
    };
    const auto first = std::span(chosen).first(1);
    Branch next = relaxed_with(chosen, true);
    if (is_suspect(next) && chosen.size() > 1) next = relaxed_with(first, true);
    if (is_suspect(next)) {
      Branch closed = relaxed_with(first, false);
      if (relaxation_.estimate() < next.bound) {
        next = std::move(closed);
      } else {
        relax(next, false);
      }
    }
    branch = std::move(next);
  }
}

void SiteAnt::relax(Branch& branch, bool is_first) {
  using Tuning = SiteAntTuning;
  // A dive that is out of time still needs the sites' openness.
  const int evaluations = deadline_->expired() ? 1
                          : is_first           ? Tuning::kFirstEvaluations
                                               : Tuning::kEvaluations;
  relaxation_.ascend(branch,
                     {std::min(cutoff_, preprocessing_->ceiling), evaluations,
                      std::min(evaluations, Tuning::kEvaluations), Tuning::kTemperature},
                     deadline_->expired() && dive_->urgent ? Deadline() : *deadline_);
  drop_hopeless(branch.statuses);
}

/// Among many alike, the relaxation spreads its openness thinly, and pays for all their arcs.
void SiteAnt::drop_hopeless(std::span<Status> statuses) const {
  const std::vector<double>& openness = relaxation_.openness();
  Ranking least;
  double allowance = 0;
  for (int site = 0; site < std::ssize(statuses); ++site) {
    if (statuses[site] != Status::kFree || !preprocessing_->delivers[site]) continue;
    least.add(site, openness[site]);
    allowance += SiteAntTuning::kShareDropped * std::min(openness[site], 1 - openness[site]);
  }
  const int spare = std::min(least.size() / 2, least.size() - SiteAntTuning::kLeastForDropping);
  for (const int site : least.first(std::max(spare, 0))) {
    if ((allowance -= openness[site]) < 0) break;
    statuses[site] = Status::kClosed;
  }
}

std::vector<int> SiteAnt::choose(std::span<const Status> statuses) {
  if (deadline_->expired()) return {};
  if (std::vector<int> drawn = draw(statuses); !drawn.empty()) return drawn;
  // A whole site's openness may be spread too thinly for a draw.
  Ranking thin;
  double sum = 0;
  for (int site = 0; site < std::ssize(statuses); ++site) {
    if (const double openness = relaxation_.openness()[site];
        statuses[site] == Status::kFree && openness < 0.5) {
      thin.add(site, -openness);
      sum += openness;
    }
  }
  return thin.first(sum > SiteAntTuning::kOpennessOfASite ? 1 : 0);
}

void SiteAnt::refine(Branch& set, double cutoff, const Deadline& deadline) {
  using Tuning = SiteAntTuning;
  relaxation_.ascend(set,
                     {std::min(cutoff, preprocessing_->ceiling), Tuning::kLastEvaluations,
                      Tuning::kLastEvaluations / 2, Tuning::kLastTemperature},
                     deadline);
}

Cut SiteAnt::cut_near(std::span<const Status> set, Branch& branch, double cutoff,
                      const Deadline& deadline) {
  using Tuning = CutModelTuning;
  // Where a site is quite closed, nothing would settle its slope.
  std::vector<double> openness = preprocessing_->openness;
  const double least_openness = Tuning::kLeastOpenness *
                                std::accumulate(openness.begin(), openness.end(), 0.0) /
                                static_cast<double>(openness.size());
  for (std::size_t site = 0; site < openness.size(); ++site)
    openness[site] = std::lerp(set[site] == Status::kOpen ? 1.0 : 0.0,
                               std::max(openness[site], least_openness), Tuning::kShareOfRoot);
  return relaxation_.cut_at(std::move(openness), branch,
                            {std::min(preprocessing_->ceiling, cutoff), Tuning::kEvaluations,
                             Tuning::kEvaluationsForACore, Tuning::kTemperature},
                            deadline);
}

Sounding SiteAnt::sound(std::vector<Status> set, std::vector<double>& multipliers, double cutoff,
                        const Deadline& deadline) {
  using Tuning = CutModelTuning;
  Branch closed{std::move(set), multipliers, preprocessing_->root.bound};
  refine(closed, Tuning::kFar * cutoff, deadline);
  if (relaxation_.estimate() < cutoff) refine(closed, Tuning::kFar * cutoff, deadline);
  const double bound =
      relaxation_.estimate() < preprocessing_->root.bound ? cutoff : relaxation_.estimate();

  Branch branch = preprocessing_->root;
  if (bound < kInfinity) branch.multipliers = std::move(closed.multipliers);
  Cut cut = cut_near(closed.statuses, branch, 2 * cutoff, deadline);
  if (bound < Tuning::kFar * cutoff) multipliers = std::move(branch.multipliers);
  const double least = cut.at(closed.statuses);
  return {std::move(closed.statuses), std::max(least, bound), std::move(cut)};
}

Valuation SiteAnt::make_plan(Branch& set, Random& random, const Guide& guide, double move_seconds,
                             const Deadline& deadline) {
  refine(set, kInfinity,
         deadline.portion(0.3).within(SiteAntTuning::kMovesToRefine * move_seconds));
  if (set.bound >= preprocessing_->ceiling) return {};
  return complete(*preprocessing_, set, relaxation_, random, guide, move_seconds, deadline);
}

/// By site. The relaxation opens a site upstream only as far as the share of all goods that it
/// sends, so that tells little of what it would cost to do without it.
std::vector<bool> SiteAnt::cheap_suppliers() const {
  const Program& program = preprocessing_->program;
  std::vector<bool> is_wanted(preprocessing_->delivers.size());
  for (int arc = 0; arc < std::ssize(relaxation_.regrets()); ++arc) {
    if (relaxation_.regrets()[arc] > 0) continue;
    const Column& own = program.columns[arc];
    if (own.kind != Column::kTransfer || preprocessing_->delivers[own.site]) continue;
    const Tier::Site& sender = preprocessing_->network->tier().sites[own.site];
    if (relaxation_.openness()[program.rows[own.head].subject] > 0.5 && sender.min_load == 0 &&
        sender.fixed_cost < SiteAntTuning::kCheapSupplier * preprocessing_->root.bound)
      is_wanted[own.site] = true;
  }
  return is_wanted;
}

/// Rounds the relaxation's sites. If that costs much, the one that it wanted most of the rest is
/// opened too.
void SiteAnt::settle(Branch branch, int depth) {
  using Tuning = SiteAntTuning;
  Ranking wanted;
  for (int site = 0; site < std::ssize(branch.statuses); ++site) {
    if (branch.statuses[site] == Status::kFree) wanted.add(site, -relaxation_.openness()[site]);
  }
  Branch set = branch;
  int missed = -1;
  const std::vector<bool> is_cheap_supplier = cheap_suppliers();
  const double least = deadline_->expired() ? Tuning::kOpennessInAHurry : 0.5;
  for (const int site : wanted.first()) {
    if ((relaxation_.openness()[site] > least || is_cheap_supplier[site] ||
         preprocessing_->needs(set.statuses, site)) &&
        try_to_open(set.statuses, site))
      continue;
    if (missed < 0 && relaxation_.openness()[site] <= least) missed = site;
    set.statuses[site] = Status::kClosed;
  }
  if (tried_->contains(set.statuses)) return;
  refine(set, cutoff_, *deadline_);
  const double estimate = relaxation_.estimate();
  const bool costs_much = estimate - branch.bound > Tuning::kSuspectRise * std::abs(branch.bound);
  if (set.bound < std::min(cutoff_, preprocessing_->ceiling) &&
      (!best_ || estimate < best_estimate_)) {
    best_ = std::move(set);
    best_estimate_ = estimate;
  }
  if (best_ && cutoff_ < kInfinity) cutoff_ = best_->bound;
  if (!costs_much || missed < 0 || mends_left_-- <= 0 || deadline_->expired()) return;
  if (try_to_open(branch.statuses, missed)) explore(std::move(branch), depth + 1);
}

}  // namespace atta::network
