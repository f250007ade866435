#include "colonies/planning/design_search.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "colonies/planning/tuning.hpp"

namespace atta::planning {

using SearchTuning = DesignSearchTuning;

DesignSearch::DesignSearch(Setup setup)
    : setup_(std::move(setup)),
      book_(setup_.situations, setup_.held, setup_.batch, setup_.objective.is_one_decision(),
            setup_.parameters.seed),
      estimates_(book_),
      drawing_(book_, setup_.objective, *setup_.relaxation, setup_.parameters.alpha.value_or(1),
               setup_.parameters.beta.value_or(1)) {
  state_.trails.assign(setup_.relaxation->sites(), 0.5);
  enumeration_ = Enumeration::of(book_, setup_.objective, static_cast<int>(state_.trails.size()));
  if (enumeration_) book_.share_cuts();
}

void DesignSearch::step(Team& team) {
  for (CostBook* book : {&book_, &estimates_}) {
    book->commit();
    book->trim(team, state_.pool);
  }
  if (state_.start < 0) state_.start = team.seconds();
  const auto before = std::pair(state_, setup_.relaxation->state);
  try {
    if (state_.stage == kBounding) {
      raise_bound(team);
      const int wanted = RelaxationTuning::kFirstBatches * RelaxationTuning::kBatch;
      if (setup_.relaxation->state.iterations >= wanted || setup_.relaxation->has_converged() ||
          team.seconds() >= time_at(SearchTuning::kShareForBound / 2))
        state_.stage = kSearching;
    } else if (state_.stage == kSearching) {
      round(team);
    } else {
      finish_polishing(team);
    }
  } catch (...) {
    std::tie(state_, setup_.relaxation->state) = before;
    book_.roll_back();
    estimates_.roll_back();
    throw;
  }
}

std::string DesignSearch::save_part(Deal deal) const {
  return to_bytes(book_.part(deal), estimates_.part(deal), setup_.relaxation->part(deal));
}

void DesignSearch::load_part(const std::string& bytes, Deal deal) {
  CostBook::Pages costs;
  CostBook::Pages estimates;
  std::vector<Relaxation::NodeState> nodes;
  from_bytes(bytes, costs, estimates, nodes);
  book_.take(std::move(costs));
  estimates_.take(std::move(estimates));
  setup_.relaxation->take(std::move(nodes), deal);
}

void DesignSearch::round(Team& team) {
  ++state_.rounds;
  if (state_.rounds > 1 && is_due(team, state_.seconds_bounding, SearchTuning::kShareForBound))
    raise_bound(team);
  send_colonies(team);
  const bool has_gained = send_ants(team);
  enumerate(team);
  if (!has_gained || best() == kInfinity) realise(team);
  if (is_due(team, state_.seconds_polishing, SearchTuning::kShareForPolish))
    polish(team, true, effort_allowed());
  take_stock(team);
  if (has_gained) state_.last_gain = state_.last_change = state_.rounds;
  if (is_time_to_stop(team)) state_.stage = is_proved() ? kFinished : kPolishing;
}

void DesignSearch::raise_bound(Team& team) {
  Relaxation& relaxation = *setup_.relaxation;
  if (setup_.objective.is_one_decision() && best() < kInfinity) {
    std::vector<double> weights(setup_.situations.size());
    for (const Verdict::Use& use : setup_.objective.judge(book_.known(state_.chosen)).uses)
      weights[use.situation] = use.weight;
    relaxation.reweigh(weights);
  }
  if (relaxation.has_converged()) return;
  const double before = team.seconds();
  relaxation.ascend(team, best(),
                    time_at(state_.stage == kBounding ? SearchTuning::kShareForBound
                                                      : 1 - SearchTuning::kShareForPolish));
  state_.seconds_bounding += team.seconds() - before;
}

void DesignSearch::send_colonies(Team& team) {
  const std::int64_t idle = state_.rounds - state_.last_change;
  if (state_.rounds > 1 && idle % SearchTuning::kRoundsForColonies != 0) return;
  const double seconds = (time_at(1) - state_.start) / 50;
  const auto proposals = team.share<Design>(SearchTuning::kColonies, [&](int colony) {
    Random random = stream(-1 - colony);
    const int situation = colony == 0 && state_.rounds == 1
                              ? drawing_.tightest()
                              : random.below(static_cast<int>(setup_.situations.size()));
    const auto& chosen = state_.chosen;
    const Design* before =
        chosen.empty() ? nullptr : &chosen[random.below(static_cast<int>(chosen.size()))];
    return setup_.propose(situation, before, random, team.deadline_in(seconds)).value_or(Design());
  });
  std::vector<Design> newest;
  for (const Design& design : proposals) {
    if (!design.empty()) add_designs(newest, {design});
  }
  add_designs(newest, state_.pool);
  state_.pool = std::move(newest);
}

void DesignSearch::cost(Team& team, std::vector<Request> requests, double end) {
  std::vector<Request> estimates;
  for (const auto& [design, situation, effort] : requests) {
    if (estimates_.find(design, situation) == nullptr)
      estimates.push_back({design, situation, Siting::kEstimate});
  }
  std::erase_if(requests, [](const Request& own) { return own.effort == Siting::kEstimate; });
  if (!estimates.empty()) estimates_.cost(team, std::move(estimates), end);
  if (!requests.empty()) book_.cost(team, std::move(requests), end);
}

DesignSearch::Cuts DesignSearch::cuts_of(const std::vector<Design>& designs) const {
  constexpr std::size_t kMostOfEachKind = 4;
  Cuts cuts(setup_.situations.size());
  const Relaxation& relaxation = *setup_.relaxation;
  for (int node = 0; node < relaxation.nodes(); ++node) {
    auto& own = cuts[relaxation.situation_of(node)];
    if (own.size() < kMostOfEachKind) own.push_back(&relaxation.state.cuts[node]);
  }
  for (const Design& design : designs) {
    for (const auto& [situation, costing] : estimates_.page(design)) {
      if (cuts[situation].size() < 2 * kMostOfEachKind) cuts[situation].push_back(&costing.cut);
    }
  }
  return cuts;
}

void DesignSearch::add_floors(Team& team, const Cuts& cuts, std::vector<Design> designs,
                              Trial::Floors& floors) const {
  std::erase_if(designs, [&](const Design& design) { return !floors.try_emplace(design).second; });
  if (designs.empty()) return;
  const auto found = team.spread<std::vector<double>>(static_cast<int>(cuts.size()), [&](int at) {
    std::vector<double> own;
    for (const Design& design : designs) {
      double& floor = own.emplace_back(book_.admits(design, at) ? 0 : kInfinity);
      for (const Cut* cut : cuts[at]) floor = std::max(floor, cut->at(design));
    }
    return own;
  });
  for (std::size_t index = 0; index < designs.size(); ++index) {
    std::vector<double>& row = floors[designs[index]];
    for (const std::vector<double>& own : found) row.push_back(own[index]);
  }
}

/// Returns whether they found a clearly more promising choice.
bool DesignSearch::send_ants(Team& team) {
  drawing_.refresh();
  const Forecast expected = forecast();
  const Verdict leader = setup_.objective.judge(expected.options(state_.pool));
  const std::vector<Design> used = used_designs(state_.pool, leader);
  const auto cuts = cuts_of(used);
  // The whole pool is on trial too, since its designs have not been costed in every situation.
  std::vector<Design> pool = state_.pool;
  if (!leader.serves_all() && state_.rounds > 1) add_designs(pool, drawing_.widest());
  Trial::Floors floors;
  add_floors(team, cuts, pool, floors);
  std::vector<Trial> trials{{std::move(pool), expected, floors, drawing_.tightest()}};

  struct Ant {
    Random random;
    bool rounds;
    std::vector<Design> designs;
    std::optional<Trial> trial;
  };
  const int count = std::min(setup_.parameters.ants.value_or(SearchTuning::kAnts), 10'000);
  std::vector<Ant> ants;
  for (int index = 0; index < count; ++index) {
    Ant& ant = ants.emplace_back(Ant{stream(index)});
    ant.rounds = leader.uses.empty() || state_.rounds == 1 ||
                 ant.random.uniform() < SearchTuning::kShareOfRounders;
  }
  const double most_margin =
      leader.serves_all() ? 1.03 : 1 + 0.1 * static_cast<double>(state_.rounds);
  // Most draws are known to be worse, or their cuts say so.
  for (int draw = 0; draw < SearchTuning::kDraws; ++draw) {
    std::vector<Design> drawn;
    for (Ant& ant : ants) {
      ant.designs = used;
      if (ant.trial || (ant.rounds && draw >= SearchTuning::kRoundings)) continue;
      add_designs(ant.designs,
                  ant.rounds ? drawing_.round_relaxation(most_margin, ant.random)
                             : drawing_.change(state_.pool, leader, state_.trails, ant.random));
      drawn.insert(drawn.end(), ant.designs.begin(), ant.designs.end());
    }
    add_floors(team, cuts, std::move(drawn), floors);
    for (Ant& ant : ants) {
      if (ant.designs.size() == used.size()) continue;
      ant.trial.emplace(std::move(ant.designs), expected, floors, drawing_.tightest())
          .update(setup_.objective);
      if (!ant.trial->verdict().beats(leader)) ant.trial.reset();
    }
  }
  for (Ant& ant : ants) {
    if (ant.trial) trials.push_back(std::move(*ant.trial));
  }
  run_trials(team, expected, std::move(trials));
  return setup_.objective.judge(expected.options(state_.pool))
      .beats({leader.unserved, leader.value * (1 - SearchTuning::kClearGain)});
}

/// In waves, each of which serves the most promising trials first.
void DesignSearch::run_trials(Team& team, const Forecast& forecast, std::vector<Trial> trials) {
  Verdict target = setup_.objective.judge(forecast.options(state_.pool));
  std::vector<bool> is_stale(trials.size(), true);
  std::vector<int> living(trials.size());
  std::iota(living.begin(), living.end(), 0);
  while (true) {
    for (const int index : living) {
      Trial& trial = trials[index];
      if (!is_stale[index] || !trial.update(setup_.objective) || !trial.verdict().beats(target))
        continue;
      target = trial.verdict();
      std::vector<Design> newest = used_designs(trial.designs(), target);
      add_designs(newest, state_.pool);
      state_.pool = std::move(newest);
    }
    std::erase_if(living, [&](int index) { return !trials[index].verdict().beats(target); });
    const bool is_late =
        team.seconds() >= time_at(target.serves_all() ? 1 - SearchTuning::kShareForPolish : 1);
    if (living.empty() || (is_late && !target.uses.empty())) return;
    const auto forecast_of = [&](int index) {
      return std::pair(trials[index].verdict().unserved, trials[index].verdict().value);
    };
    std::ranges::stable_sort(living, {}, forecast_of);
    std::vector<Request> requests;
    for (const int index : living) {
      // Without any choice yet, one trial must get to its end first.
      is_stale[index] = requests.size() < (target.uses.empty() ? 1 : wave_size());
      if (!is_stale[index]) continue;
      const std::vector<Request> own = trials[index].ask();
      requests.insert(requests.end(), own.begin(), own.end());
    }
    cost(team, std::move(requests), kInfinity);
  }
}

/// Gives the most promising choice real costings in place of its estimates, until one has them all.
void DesignSearch::realise(Team& team) {
  while (team.seconds() < time_at(1) || setup_.objective.judge(options()).uses.empty()) {
    std::vector<Request> requests;
    for (const auto& [index, situation, weight] : setup_.objective.judge(forecast_options()).uses) {
      if (requests.size() < wave_size() && book_.find(state_.pool[index], situation) == nullptr)
        requests.push_back({state_.pool[index], situation});
    }
    if (requests.empty()) return;
    cost(team, std::move(requests), kInfinity);
  }
}

void DesignSearch::enumerate(Team& team) {
  if (!enumeration_) return;
  const int effort = std::min<int>(std::bit_width(static_cast<std::uint64_t>(state_.rounds)),
                                   SearchTuning::kMostEffort);
  Enumeration::Outcome outcome =
      enumeration_->advance(team, book_, effort, time_at(1 - SearchTuning::kShareForPolish));
  state_.enumerated_bound = std::max(state_.enumerated_bound, outcome.bound);
  add_designs(outcome.designs, state_.pool);
  state_.pool = std::move(outcome.designs);
}

std::size_t DesignSearch::wave_size() const {
  return std::max<std::size_t>(SearchTuning::kWave,
                               setup_.situations.size() / SearchTuning::kWavesForADesign);
}

int DesignSearch::effort_allowed() const {
  const auto idle = static_cast<std::uint64_t>(state_.rounds - state_.last_change);
  return std::min<int>(std::bit_width(idle / SearchTuning::kRoundsForEffort),
                       SearchTuning::kMostEffort);
}

/// One wave of longer searches, for the costings of the best choice that have had the least.
/// Returns whether there were any.
bool DesignSearch::polish(Team& team, bool by_forecast, int most_effort) {
  std::vector<std::pair<std::pair<int, double>, Request>> wanted;
  for (const auto& [index, situation, weight] :
       setup_.objective.judge(by_forecast ? forecast_options() : options()).uses) {
    const Costing* known = book_.find(state_.pool[index], situation);
    if (known == nullptr || known->is_proved() || known->effort >= most_effort) continue;
    wanted.push_back({{known->effort, weight * (known->bound - known->best.cost)},
                      {state_.pool[index], situation, known->effort + 1}});
  }
  std::ranges::sort(wanted);
  // Longer waves load the ranks more evenly, and shorter ones keep better time.
  const bool is_last_and_untimed = state_.stage == kPolishing && !setup_.stop.seconds;
  const std::size_t wave = wave_size() * (is_last_and_untimed ? 10 : 1);
  std::vector<Request> requests;
  for (const auto& [urgency, request] : wanted) {
    if (requests.size() < wave && urgency.first == wanted[0].first.first)
      requests.push_back(request);
  }
  if (requests.empty()) return false;
  const double before = team.seconds();
  cost(team, std::move(requests), time_at(1));
  state_.seconds_polishing += team.seconds() - before;
  return true;
}

/// A counted search gives the best choice two steps of effort, and a timed one as many as fit.
void DesignSearch::finish_polishing(Team& team) {
  const bool is_timed =
      setup_.stop.seconds && team.seconds() >= time_at(1 - SearchTuning::kShareForPolish);
  realise(team);
  const bool is_late = team.seconds() >= time_at(1);
  if (!is_late && !polish(team, false, state_.polishes) && !polish(team, true, state_.polishes))
    ++state_.polishes;
  take_stock(team);
  if (is_late || is_proved() || state_.polishes > (is_timed ? SearchTuning::kMostEffort : 2))
    state_.stage = kFinished;
}

void DesignSearch::take_stock(const Team& team) {
  const Verdict verdict = setup_.objective.judge(options());
  if (verdict.beats({state_.unserved, state_.value})) state_.last_gain = state_.rounds;
  state_.unserved = verdict.unserved;
  state_.value = verdict.value;

  // A site's trail moves towards the share of the best choice in which it is open.
  const double persistence = setup_.parameters.persistence.value_or(SearchTuning::kPersistence);
  for (double& trail : state_.trails) trail *= verdict.uses.empty() ? 1 : persistence;
  for (const Verdict::Use& use : verdict.uses) {
    for (std::size_t site = 0; site < state_.trails.size(); ++site)
      state_.trails[site] += (1 - persistence) * state_.pool[use.design][site] /
                             static_cast<double>(verdict.uses.size());
  }

  std::vector<Design> kept = used_designs(state_.pool, verdict);
  if (!std::ranges::is_permutation(kept, state_.chosen)) state_.last_change = state_.rounds;
  state_.chosen = kept;
  add_designs(kept, used_designs(state_.pool, setup_.objective.judge(forecast_options())));
  const std::size_t most = kept.size() + SearchTuning::kSpareDesigns;
  add_designs(kept, state_.pool);
  kept.resize(std::min(kept.size(), most));
  state_.pool = std::move(kept);

  if (state_.trace.empty() || state_.trace.back()[2] != best() || state_.trace.back()[3] != bound())
    state_.trace.push_back({static_cast<double>(state_.rounds), team.seconds(), best(), bound()});
}

double DesignSearch::bound() const {
  const double own =
      std::max(setup_.relaxation->state.bound, setup_.is_exact ? state_.enumerated_bound : 0);
  return Bound{own}.proves_optimal(best()) ? best() : own;
}

bool DesignSearch::is_proved() const {
  return Bound{std::max(setup_.relaxation->state.bound, state_.enumerated_bound)}.proves_optimal(
      best());
}

double DesignSearch::time_at(double share) const {
  return state_.start +
         share * std::max(0.0, setup_.stop.seconds.value_or(kInfinity) - state_.start);
}

/// A timed search keeps some parts of a round to their shares of its time.
bool DesignSearch::is_due(const Team& team, double spent, double share) const {
  return !setup_.stop.seconds || setup_.stop.counted() ||
         spent <= share * (team.seconds() - state_.start);
}

bool DesignSearch::is_time_to_stop(const Team& team) const {
  constexpr int kLeastRoundsWithoutAChoice = 3;
  const StopRules& stop = setup_.stop;
  const bool cannot_serve_all =
      std::max(setup_.relaxation->state.bound, state_.enumerated_bound) == kInfinity;
  if (is_proved() ||
      (cannot_serve_all && state_.rounds - state_.last_gain >= kLeastRoundsWithoutAChoice))
    return true;
  if (best() == kInfinity && state_.rounds < kLeastRoundsWithoutAChoice) return false;
  return team.seconds() >= time_at(1 - SearchTuning::kShareForPolish) ||
         state_.rounds >= stop.iterations.value_or(INT64_MAX) ||
         state_.rounds - state_.last_gain >= stop.stall.value_or(INT64_MAX);
}

Random DesignSearch::stream(int ant) const {
  constexpr std::uint32_t kDesignStreams = ~2U;  // no colony has this number
  return Random({setup_.parameters.seed, kDesignStreams, static_cast<std::uint32_t>(state_.rounds),
                 static_cast<std::uint32_t>(ant)});
}

}  // namespace atta::planning
