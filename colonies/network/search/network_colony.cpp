#include "colonies/network/search/network_colony.hpp"

#include <atomic>
#include <boost/scope_exit.hpp>
#include <mutex>

#include "colonies/core/algorithms.hpp"
#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/network/bounds/branch_and_bound.hpp"
#include "colonies/network/bounds/infeasibility.hpp"
#include "colonies/network/bounds/whole_program.hpp"
#include "colonies/network/device/device_pricer.hpp"
#include "colonies/network/model/audit.hpp"
#include "colonies/network/search/errand.hpp"
#include "colonies/network/search/move_statistics.hpp"
#include "colonies/network/search/network_trails.hpp"
#include "colonies/network/tuning.hpp"
#include "colonies/siting/population.hpp"

namespace atta::network {
namespace {

std::vector<int> move_extents(const Preprocessing& preprocessing, bool local_search) {
  std::vector<int> extents;
  for (int kind = 0; kind < kNeighbourhoods; ++kind)
    extents.push_back(
        local_search ? NeighbourhoodDraw::extent(preprocessing, static_cast<Neighbourhood>(kind))
                     : 0);
  extents.push_back(std::min(NeighbourhoodDraw::extent(preprocessing, Neighbourhood::kSites),
                             SiteAntTuning::kMostOpen));
  extents.push_back(std::min(extents.back(), 1));
  extents.push_back(NeighbourhoodDraw::extent(preprocessing, Neighbourhood::kSiteGates) > 0 ||
                            preprocessing.has_many_bundles()
                        ? 1
                        : 0);
  extents.push_back(extents[kCutSearch]);
  return extents;
}

/// What the task beside the ants has found.
struct Proof {
  std::vector<Branch> leaves;
  std::optional<Subproblem::Outcome> whole;
};

class NetworkColony final : public BasicColony {
  using Tuning = ColonyTuning;

 public:
  NetworkColony(std::shared_ptr<const Network> network, const Parameters& resolved,
                const Deadline& deadline)
      : BasicColony(resolved),
        move_seconds_(resolved.timed ? std::clamp(deadline.seconds_left() / Tuning::kMovesInARun,
                                                  Tuning::kShortestMove, Tuning::kLongestMove)
                                     : kInfinity),
        preprocessing_(std::move(network), deadline.portion(Tuning::kShareForBound)),
        network_(*preprocessing_.network),
        trails_(preprocessing_, *resolved.candidates),
        tree_(preprocessing_),
        population_(
            *resolved.population,
            [this](const Valuation& plan) {
              return open_sites(network_, preprocessing_.program, plan);
            },
            Tuning::kDuplicatePatience),
        moves_(move_extents(preprocessing_, *resolved.local_search)),
        elite_(resolved.keep) {
    for (int thread = 0; thread < resolved.threads; ++thread)
      workshops_.emplace_back(preprocessing_);
    if (resolved.scouts) device_ = make_device_pricer(*resolved.scouts);
    note_if_infeasible(deadline);
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    population_.retire_the_idle();
    appeals_ = trails_.appeals(*parameters_.alpha);
    device_gain_ = 0;
    Step result;
    if (iteration_ == 1 && preprocessing_.program.size() <= Tuning::kTinyColumns &&
        !preprocessing_.has_many_bundles())
      take_in(prove(true, {}, deadline));
    if (!is_proved()) result.ants = search(deadline);
    for (const auto& individual : population_) record(individual.plan);
    trails_.follow_plans(population_.plans(), *parameters_.persistence);
    note_if_infeasible(deadline);
    return {population_.best().plan.cost, std::max<std::int64_t>(result.ants, 1), is_proved(),
            device_gain_};
  }

  const EliteSet& elite() const override { return elite_; }

  Bound bound() const override {
    if (!infeasibility_.empty()) return {-kInfinity, infeasibility_};
    const double least = std::max(tree_.bound(), whole_bound_);
    // HiGHS proves no more closely than it keeps the rules.
    return {least >= elite_.best_cost() * (1 - Tuning::kTolerance) ? elite_.best_cost() : least,
            ""};
  }

  bool offer(const Solution& solution) override {
    const Plan plan = decode(solution.choices);
    Solution guest = to_solution(network_, plan);
    if (guest.cost < kInfinity && population_.best().has_plan()) {
      std::vector<Status> set = preprocessing_.root.statuses;
      std::ranges::replace(set, Status::kFree, Status::kClosed);
      for (const int site : decode(guest.choices).open) set[site] = Status::kOpen;
      take_hint(std::move(set));
    }
    if (guest.cost < elite_.best_cost())
      adopt(to_valuation(network_, preprocessing_.program, plan));
    return elite_.offer(std::move(guest));
  }

  void follow_trails(const TrailMatrix& other, const Deadline& /*deadline*/) override {
    take_hint(trails_.favourite_set(other));
  }

  bool leave_device() override { return std::exchange(device_, nullptr) != nullptr; }

  SavedColony save() const override {
    SavedColony saved = BasicColony::save();
    saved.trails.push_back(trails_.by_gate.matrix());
    return saved;
  }
  void load(SavedColony saved) override {
    if (saved.trails.size() > 1) trails_.by_gate.assign(saved.trails[1]);
    BasicColony::load(std::move(saved));
  }

 private:
  int search_layout() const override { return 2; }
  const Trails* read_trails() const override { return &trails_.by_place; }
  void edit_trails(const TrailChange& change) override { change(trails_.by_place); }
  std::string save_search() const override {
    return to_bytes(elite_, tree_, population_, moves_, known_.all(), hint_, leads_, whole_bound_,
                    whole_runs_, foundings_, idle_ants_, infeasibility_);
  }
  void load_search(const std::string& state) override {
    SetNews known;
    from_bytes(state, elite_, tree_, population_, moves_, known, hint_, leads_, whole_bound_,
               whole_runs_, foundings_, idle_ants_, infeasibility_);
    known_ = KnownSets(std::move(known));
  }

  void take_hint(std::vector<Status> set) {
    if (std::ranges::find(known_.good_sets(), set, &PricedSet::set) == known_.good_sets().end())
      hint_ = std::move(set);
  }

  bool is_proved() const {
    return whole_bound_ == kInfinity || bound().value >= elite_.best_cost();
  }

  void note_if_infeasible(const Deadline& deadline) {
    if (infeasibility_.empty() && elite_.solutions().empty() &&
        std::max(tree_.bound(), whole_bound_) >= preprocessing_.ceiling)
      infeasibility_ = explain_infeasibility(network_, preprocessing_.program, deadline);
  }

  /// In a run that must repeat, the ants all start from the same state. Otherwise each takes up
  /// where the last has left off, and more are sent until the first ones and the task beside them
  /// have ended. Returns how many ran.
  int search(const Deadline& deadline) {
    const bool is_whole_due = whole_is_due();
    const Valuation start = population_.best().plan;
    const int ants = population_.best().has_plan()
                         ? *parameters_.ants
                         : std::min(*parameters_.ants, parameters_.timed ? parameters_.threads : 2);
    Proof proof;
    std::atomic<int> sent = 0;
    if (parameters_.timed) {
      std::mutex mutex;
      std::atomic<int> unfinished = 1 + ants;
      parallel_for(parameters_.threads, parameters_.threads, [&](int task, int thread) {
        if (task == 0) {
          BOOST_SCOPE_EXIT_ALL(&) { --unfinished; };
          proof = prove(is_whole_due, start, deadline);
        }
        for (std::unique_lock lock(mutex); unfinished > 0 && (sent == 0 || !deadline.expired());) {
          BOOST_SCOPE_EXIT_ALL(&, is_owed = sent < ants) { unfinished -= is_owed ? 1 : 0; };
          Random random = parameters_.stream(iteration_, sent);
          const Errand errand =
              next_errand(sent, thread == 0 && (parameters_.threads > 1 || sent == 0), random);
          ++sent;
          lock.unlock();
          const Stopwatch watch;
          ErrandReport report =
              run_errand(preprocessing_, errand, workshops_[thread], random, deadline);
          lock.lock();
          take_in(errand, std::move(report), watch.seconds());
        }
      });
    } else {
      std::vector<Random> streams;
      std::vector<Errand> errands;
      for (; sent < ants; ++sent)
        errands.push_back(next_errand(sent, sent == 0,
                                      streams.emplace_back(parameters_.stream(iteration_, sent))));
      std::vector<ErrandReport> reports(ants);
      // The first ant is this thread's, since only that may use the device.
      bool is_first_due = true;
      const auto run = [&](int ant, int thread) {
        reports[ant] =
            run_errand(preprocessing_, errands[ant], workshops_[thread], streams[ant], deadline);
      };
      parallel_for(parameters_.threads, ants + 1, [&](int task, int thread) {
        if (thread == 0 && std::exchange(is_first_due, false)) run(0, thread);
        if (task == 1) proof = prove(is_whole_due, start, deadline);
        if (task > 1) run(task - 1, thread);
      });
      if (is_first_due) run(0, 0);
      for (int ant = 0; ant < ants; ++ant) take_in(errands[ant], std::move(reports[ant]), 1);
    }
    take_in(std::move(proof));
    return sent;
  }

  /// So many look for a first plan without the slow ways.
  int quick_iterations() const {
    return preprocessing_.has_many_bundles() ? Tuning::kIterationsOfAnnealing : 1;
  }

  /// Each try of the whole is longer than the last, and comes after a longer stall.
  bool whole_is_due() const {
    if (preprocessing_.entries > Tuning::kMostEntriesOfTheWhole) return false;
    if (!population_.best().has_plan()) return iteration_ > 1 + quick_iterations();
    return preprocessing_.program.size() <= Tuning::kSmallColumns &&
           idle_ants_ >= Tuning::kIdleAntsForTheWhole << std::min(whole_runs_, 20);
  }

  /// It touches nothing that the ants do. The first plans come before any branching.
  Proof prove(bool is_whole_due, const Valuation& start, const Deadline& deadline) {
    if (is_whole_due) {
      const double growth = std::pow(Tuning::kGrowthOfTheWhole, std::min(whole_runs_, 10));
      return {{},
              solve_whole(preprocessing_, start,
                          static_cast<int>(Tuning::kFirstNodesOfTheWhole * growth),
                          deadline.within(Tuning::kMovesForTheWhole * move_seconds_ * growth))};
    }
    if (!tree_.can_rise() || !preprocessing_.has_free_sites() ||
        (iteration_ == 1 && start.cost == kInfinity))
      return {};
    return {tree_.advance(parameters_.timed ? std::numeric_limits<int>::max() : Tuning::kNodes,
                          start.cost, deadline.within(Tuning::kMovesForTheTree * move_seconds_))};
  }

  void take_in(Proof proof) {
    for (Branch& leaf : proof.leaves) leads_.push_back(std::move(leaf));
    std::ranges::stable_sort(leads_, std::greater(), &Branch::bound);
    if (leads_.size() > Tuning::kMostLeads)
      leads_.erase(leads_.begin(), leads_.end() - Tuning::kMostLeads);
    if (!proof.whole) return;
    ++whole_runs_;
    whole_bound_ = std::max(whole_bound_, proof.whole->bound);
    record(proof.whole->found);
    adopt(std::move(proof.whole->found));
  }

  Errand next_errand(int ant, bool may_use_device, Random& random) {
    const double best = population_.best().plan.cost;
    const std::vector<double> site_trails = trails_.site_appeals(*parameters_.alpha);
    Errand errand{
        .turn = ant,
        .known = known_,
        .appeals = appeals_,
        .trails = site_trails,
        .site_weights = preprocessing_.site_weights(site_trails, *parameters_.beta, best, best),
        .beta = *parameters_.beta,
        .seconds = move_seconds_,
        .device = may_use_device ? device_.get() : nullptr,
        .is_urgent = best == kInfinity,
        .is_in_need = best == kInfinity && iteration_ > quick_iterations()};
    const int other = random.below(population_.size());
    const bool is_for_the_best = best < kInfinity && random.uniform() < Tuning::kShareForTheBest;
    const bool is_vacant = !(population_[other].plan.cost < best * (1 + Tuning::kHopeless));
    const bool is_too_soon =
        is_vacant && idle_ants_ < Tuning::kIdleAntsForANewPlan * (1 + foundings_);
    errand.individual = is_for_the_best || is_too_soon ? population_.leader() : other;
    if (errand.individual == population_.leader() || !is_vacant) {
      errand.plan = population_[errand.individual].plan;
    } else {
      ++foundings_;
    }
    errand.set = next_lead();
    if (errand.set || errand.plan.cost == kInfinity) return errand;
    errand.hint = std::exchange(hint_, {});
    // A first set has far more to gain than its plan.
    const bool must_swarm =
        errand.device != nullptr || !errand.hint.empty() || moves_.turns(kSwarm) == 0;
    errand.move = must_swarm && moves_.extent(kSwarm) > 0
                      ? kSwarm
                      : moves_.draw(known_.good_sets().empty() ? -1 : kSwarm, random);
    if (errand.move >= 0) {
      errand.size = moves_.draw_size(errand.move, random);
      errand.gap = MoveTuning::kGap +
                   MoveTuning::kGapOfGain * moves_.usual_gain(errand.move) / (best + 1e-100);
      errand.turn = moves_.next_turn(errand.move);
    }
    if (errand.move < 0) errand.plan = {};
    return errand;
  }

  /// The tree's best untried leaf, unless its bound is well above the least of those that were
  /// tried.
  std::optional<Branch> next_lead() {
    std::erase_if(leads_,
                  [&](const Branch& lead) { return known_.tried().contains(lead.statuses); });
    double least = kInfinity;
    for (const auto& [set, bound] : known_.tried()) least = std::min(least, bound);
    const double best = population_.best().plan.cost;
    if (leads_.empty() ||
        leads_.back().bound > least + SiteAntTuning::kShareOfExcess * (best - least))
      return std::nullopt;
    Branch lead = std::move(leads_.back());
    leads_.pop_back();
    return lead;
  }

  void take_in(const Errand& errand, ErrandReport report, double work) {
    const bool has_priced_sets = !report.sets.good_sets.empty();
    const double promise = known_.take_in(std::move(report.sets));
    if (has_priced_sets) trails_.follow_sets(known_.good_sets(), *parameters_.persistence);
    for (const Valuation* plan : {&report.built, &report.improved}) {
      if (parameters_.keep > 1) record(*plan);
    }
    const double best = population_.best().plan.cost;
    const double found = std::min(report.built.cost, report.improved.cost);
    const double gain =
        errand.plan.cost < kInfinity && found < errand.plan.cost * (1 - Tuning::kTolerance)
            ? errand.plan.cost - found
            : 0;
    if (errand.move >= 0) {
      // A gain counts for less the further its plan stays from the best.
      const double worth = gain > 0 && found > best ? gain * gain / (gain + found - best) : gain;
      moves_.note(errand.move, std::min(std::max(worth, promise), Tuning::kMostGain * best), work,
                  report.is_finished);
      ++population_[errand.individual].idle_ants;
    }
    if (gain > 0 && report.improved.cost < report.built.cost)
      improve(population_[errand.individual], errand.plan, std::move(report.improved));
    adopt(std::move(report.built));
    if (errand.device != nullptr) device_gain_ += gain_from(best, population_.best().plan.cost);
    idle_ants_ =
        population_.best().plan.cost < best * (1 - Tuning::kClearGain) ? 0 : idle_ants_ + 1;
  }

  /// Other ants may have changed the plan since, and then both changes are tried together.
  void improve(Population<Valuation>::Individual& individual, const Valuation& before,
               Valuation after) {
    if (individual.has_plan() && individual.plan.cost != before.cost) {
      std::vector<Valuation::Value> sum = individual.plan.values;
      sum.insert(sum.end(), after.values.begin(), after.values.end());
      for (const auto& [column, value] : before.values) sum.push_back({column, -value});
      if (Valuation both = make_valuation(preprocessing_.program, std::move(sum));
          both.cost < after.cost)
        after = std::move(both);
    }
    if (after.cost < individual.plan.cost) individual = {std::move(after)};
  }

  void adopt(Valuation plan) {
    const auto is_dearer = [&](const auto& individual) { return individual.plan.cost > plan.cost; };
    const auto is_as_dear = [&](const auto& individual) {
      return individual.plan.cost == plan.cost;
    };
    if (std::ranges::any_of(population_, is_dearer) &&
        std::ranges::none_of(population_, is_as_dear))
      population_.replace_worst({std::move(plan)});
  }

  void record(const Valuation& plan) {
    if (plan.cost < elite_.entry_cost() * (1 - 1e-12))
      elite_.offer(to_solution(network_, to_plan(network_, preprocessing_.program, plan)));
  }

  double move_seconds_;
  Preprocessing preprocessing_;
  const Network& network_;
  NetworkTrails trails_;
  std::shared_ptr<const Appeals> appeals_;
  std::vector<Workshop> workshops_;  ///< by thread
  BranchAndBound tree_;
  Population<Valuation> population_;
  MoveStatistics moves_;
  EliteSet elite_;
  KnownSets known_;
  std::vector<Status> hint_;   ///< the set of another colony's plan, or that its trails point to
  std::vector<Branch> leads_;  ///< leaves of the tree, the lowest bound last
  double whole_bound_ = -kInfinity;
  int whole_runs_ = 0;
  int foundings_ = 0;  ///< of plans beside the best
  int idle_ants_ = 0;  ///< since the best plan last gained clearly
  std::string infeasibility_;
  double device_gain_ = 0;  ///< in this iteration
  std::unique_ptr<Pricer> device_;
};

}  // namespace

std::unique_ptr<Colony> make_network_colony(std::shared_ptr<const Network> network,
                                            const Parameters& resolved, const Deadline& deadline) {
  return std::make_unique<NetworkColony>(std::move(network), resolved, deadline);
}

}  // namespace atta::network
