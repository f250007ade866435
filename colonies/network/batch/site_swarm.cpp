#include "colonies/network/batch/site_swarm.hpp"

#include <algorithm>

#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {
namespace {

std::size_t hash_of(const std::vector<Status>& set) {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(set.data()), set.size() * sizeof(Status)});
}

}  // namespace

void add_good_set(std::vector<PricedSet>& sets, const PricedSet& set) {
  std::erase_if(sets, [&](const PricedSet& own) { return own.set == set.set; });
  sets.insert(std::ranges::upper_bound(sets, set.value, {}, &PricedSet::value), set);
  if (sets.size() > SwarmTuning::kGoodSets) sets.pop_back();
}

SiteSwarm::SiteSwarm(const Setup& setup)
    : setup_(setup),
      pricing_(setup.preprocessing, setup.likeness),
      draw_(setup.preprocessing, setup.likeness, setup.weights, setup.trails, setup.random),
      batches_left_(setup.batches),
      least_gain_(SwarmTuning::kLeastGain * setup.preprocessing.unit_cost *
                  setup.preprocessing.weight) {}

/// Drops the sets that are known to reach the cutoff.
SetPricing::Outcome SiteSwarm::price(PricedSet& leader, SetDraw::Sets& sets, double cutoff) {
  --batches_left_;
  std::set<std::size_t> met{hash_of(leader.set)};
  std::erase_if(sets, [&](const std::vector<Status>& set) {
    const auto known = least_values_.find(hash_of(set));
    return !met.insert(hash_of(set)).second ||
           (known != least_values_.end() && known->second >= cutoff);
  });
  SetPricing::Outcome outcome =
      pricing_.price(setup_.pricer, leader, sets, cutoff, setup_.deadline);
  for (std::size_t ant = 0; ant < sets.size(); ++ant)
    least_values_[hash_of(sets[ant])] = outcome.values[ant];
  least_values_[hash_of(leader.set)] = leader.value;
  return outcome;
}

void SiteSwarm::settle(PricedSet& leader) {
  for (int left = SwarmTuning::kSettlings;
       left > 0 && !leader.is_settled && leader.value < setup_.preprocessing.ceiling &&
       !setup_.deadline.expired();
       --left)
    pricing_.price(setup_.pricer, leader, {}, kInfinity, setup_.deadline);
}

SetDraw::Sets SiteSwarm::combinations(const PricedSet& leader, const SetDraw::Sets& sets,
                                      const SetPricing::Outcome& outcome) const {
  Ranking gainers;
  for (int ant = 0; ant < std::ssize(sets); ++ant) {
    if (outcome.values[ant] < leader.value) gainers.add(ant, outcome.values[ant]);
  }
  SetDraw::Sets combined;
  std::vector<Status> all = outcome.best->set;
  for (const int ant : gainers.first(setup_.pricer.width() / 4)) {
    const std::vector<int> changed = differences(leader.set, sets[ant]);
    const auto add_to = [&](std::vector<Status> set) {
      for (const int site : changed) {
        if (std::exchange(set[site], sets[ant][site]) != leader.set[site]) return false;
      }
      if (!setup_.preprocessing.keeps_the_limits(set)) return false;
      combined.push_back(std::move(set));
      return true;
    };
    if (add_to(outcome.best->set) && add_to(all)) all = combined.back();
  }
  return combined;
}

void SiteSwarm::descend(PricedSet& leader, std::vector<int> focus) {
  const bool is_everywhere = focus.empty();
  improve(leader,
          is_everywhere ? SwarmTuning::kIdleAntsForASite * static_cast<int>(leader.set.size())
                        : SwarmTuning::kIdleAntsInFocus,
          [&, last = leader.set](int count) mutable {
            if (!is_everywhere)
              std::ranges::copy(differences(std::exchange(last, leader.set), leader.set),
                                std::back_inserter(focus));
            return draw_.steps(leader.set, focus, count);
          });
}

void SiteSwarm::cross(PricedSet& leader, const std::vector<Status>& mate) {
  const std::vector<Status> first = leader.set;
  improve(leader, SwarmTuning::kIdleAntsInFocus,
          [&](int count) { return draw_.grafts(leader.set, mate, count); });
  if (leader.set != first) descend(leader, differences(first, leader.set));
}

void SiteSwarm::improve(PricedSet& leader, int idle_ants,
                        const std::function<SetDraw::Sets(int count)>& draw) {
  const int width = setup_.pricer.width();
  const int patience = 1 + idle_ants / width;
  std::optional<PricedSet> before;
  SetDraw::Sets sets;
  for (int idle = 0; idle < patience && leader.value < setup_.preprocessing.ceiling && !is_over();
       ++idle) {
    for (auto& set : draw(width - 1 - static_cast<int>(sets.size())))
      sets.push_back(std::move(set));
    SetPricing::Outcome outcome = price(leader, sets, leader.value - least_gain_);
    if (before && before->value < leader.value &&
        !(outcome.best && outcome.best->value < before->value)) {
      // Its ascent had ended too soon.
      leader = *std::exchange(before, std::nullopt);
      sets.clear();
    } else if (outcome.best && outcome.best->value < leader.value - least_gain_) {
      sets = combinations(leader, sets, outcome);
      if (leader.is_settled || !before) before = std::move(leader);
      leader = std::move(*outcome.best);
      idle = -1;
    } else {
      sets.clear();
    }
  }
  settle(leader);
  if (before && before->is_settled && (!leader.is_settled || before->value < leader.value))
    leader = std::move(*before);
}

std::vector<PricedSet> SiteSwarm::wander(PricedSet current) {
  using Tuning = SwarmTuning;
  std::vector<PricedSet> optima;
  for (int misses = 0; misses < Tuning::kMostMisses &&
                       current.value < setup_.preprocessing.ceiling && !is_over();) {
    SetDraw::Sets kicks = draw_.kicks(current.set, Tuning::kKicks);
    std::erase_if(kicks,
                  [&](const std::vector<Status>& set) { return kicks_.contains(hash_of(set)); });
    std::optional<PricedSet> next =
        price(current, kicks, current.value * (1 + Tuning::kMostKick)).best;
    misses = next ? 0 : misses + 1;
    if (!next) continue;
    kicks_.insert(hash_of(next->set));
    // It may not come straight back.
    least_values_[hash_of(current.set)] = kInfinity;
    descend(*next, differences(current.set, next->set));
    if (!next->is_settled) continue;
    optima.push_back(*next);
    if (next->value < current.value * (1 - Tuning::kLeniency * std::log(setup_.random.uniform())))
      current = std::move(*next);
  }
  return optima;
}

}  // namespace atta::network
