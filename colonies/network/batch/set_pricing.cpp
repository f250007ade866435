#include "colonies/network/batch/set_pricing.hpp"

#include <algorithm>
#include <map>

#include "colonies/maths/lbfgs.hpp"
#include "colonies/network/bounds/smoothed_dual.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

PricedSet priced_by(const Preprocessing& preprocessing, const Branch& set) {
  return {
      set.statuses,
      std::max(set.bound, preprocessing.root.bound),
      {set.multipliers.begin() + std::ssize(preprocessing.program.heads), set.multipliers.end()}};
}

Branch to_branch(const Preprocessing& preprocessing, const PricedSet& set) {
  Branch branch{set.set, std::vector<double>(preprocessing.program.heads.size()),
                preprocessing.root.bound};
  branch.multipliers.insert(branch.multipliers.end(), set.multipliers.begin(),
                            set.multipliers.end());
  return branch;
}

/// A site that opens gets the multipliers that the nearest open one has on its own limits.
void SetPricing::inherit(int site, const std::vector<Status>& set,
                         std::vector<double>& prices) const {
  const Program& program = preprocessing_->program;
  const std::vector<int>& ranks = likeness_->ranks_around(site);
  int nearest = -1;
  for (int other = 0; other < std::ssize(set); ++other) {
    if (set[other] == Status::kOpen && (nearest < 0 || ranks[other] < ranks[nearest]))
      nearest = other;
  }
  if (nearest < 0) return;
  const auto key_of = [&](int row) {
    return std::tuple(program.rows[row].kind, program.rows[row].product, program.rows[row].period);
  };
  std::map<decltype(key_of(0)), double> theirs;
  for (const Program::Entry& entry : program.entries_of(program.open_column(nearest)))
    theirs[key_of(entry.row)] = prices[entry.row];
  for (const Program::Entry& entry : program.entries_of(program.open_column(site))) {
    if (const auto same = theirs.find(key_of(entry.row)); same != theirs.end())
      prices[entry.row] = same->second;
  }
}

AntBatch SetPricing::batch_of(const PricedSet& leader, const std::vector<std::vector<Status>>& sets,
                              double cutoff, std::vector<double>& prices) {
  using Tuning = BatchTuning;
  const Program& program = preprocessing_->program;
  prices = to_branch(*preprocessing_, leader).multipliers;
  std::vector<Status> all = leader.set;
  for (const std::vector<Status>& set : sets) {
    for (int site = 0; site < std::ssize(set); ++site) {
      if (set[site] == Status::kOpen && std::exchange(all[site], Status::kOpen) != Status::kOpen)
        inherit(site, leader.set, prices);
    }
  }
  exact_.evaluate(program, all, prices);
  std::vector<bool> is_kept(program.first_gate);
  AntBatch batch{{{program, all, prices, exact_, 0, leader.set},
                  preprocessing_->unit_cost,
                  Tuning::kTemperature,
                  is_kept}};
  batch.start = batch.core.multipliers_in(prices);
  SmoothedDual dual(batch.core, all, {});
  std::vector<double> gradient(batch.start.size());
  dual.evaluate(batch.start, gradient);
  batch.units = units_by(dual.curvatures(batch.start, gradient, RelaxationTuning::kMostProbes));

  // A core that lacks arcs may have no top.
  const double scale = preprocessing_->unit_cost * preprocessing_->weight;
  const double most = std::min(leader.value + 0.1 * scale, preprocessing_->ceiling);
  const auto limits = [&](double enough) {
    return ClimbLimits{Tuning::kEvaluations, std::min(enough, most),
                       Tuning::kLeastGain * Tuning::kTemperature * scale};
  };
  batch.ants.push_back({leader.set, limits(kInfinity)});
  for (const std::vector<Status>& set : sets) batch.ants.push_back({set, limits(cutoff)});
  return batch;
}

SetPricing::Outcome SetPricing::price(Pricer& pricer, PricedSet& leader,
                                      const std::vector<std::vector<Status>>& sets, double cutoff,
                                      const Deadline& deadline) {
  std::vector<double> prices;
  const AntBatch batch = batch_of(leader, sets, cutoff, prices);
  return outcome_of(batch, prices, pricer.price(batch, deadline), leader);
}

SetPricing::Outcome SetPricing::outcome_of(const AntBatch& batch, const std::vector<double>& prices,
                                           const std::vector<Price>& found,
                                           PricedSet& leader) const {
  const auto leader_from = [&](int ant) {
    const auto nodes = std::ssize(preprocessing_->program.heads);
    PricedSet own{batch.ants[ant].set, found[ant].value, {prices.begin() + nodes, prices.end()}};
    for (std::size_t index = 0; index < batch.start.size(); ++index)
      own.multipliers[batch.core.rows[batch.core.first_multiplier + index] - nodes] =
          found[ant].multipliers[index];
    return own;
  };
  // Smoothing lowers no value so far; such an ascent has got stuck.
  const double stuck =
      preprocessing_->root.bound * (1 - BatchTuning::kMostSmoothing * BatchTuning::kTemperature);
  Outcome outcome;
  int best = 0;
  for (int ant = 1; ant < std::ssize(found); ++ant) {
    const double value = outcome.values.emplace_back(found[ant].value + BatchTuning::kGainsToCome *
                                                                            found[ant].recent_gain);
    if (value > stuck && value < batch.ants[ant].limits.enough &&
        (best == 0 || value < outcome.values[best - 1]))
      best = ant;
  }
  if (best > 0) outcome.best = leader_from(best);
  if (found[0].value < batch.ants[0].limits.enough) {
    const double rise = found[0].value - leader.value;
    leader = leader_from(0);
    leader.is_settled =
        rise < BatchTuning::kSettledRise * batch.ants[0].limits.least_gain && leader.value > stuck;
  } else if (found[0].value < kInfinity) {
    leader.value = batch.ants[0].limits.enough;
    leader.is_settled = false;
    leader.multipliers = priced_by(*preprocessing_, preprocessing_->root).multipliers;
  }
  return outcome;
}

}  // namespace atta::network
