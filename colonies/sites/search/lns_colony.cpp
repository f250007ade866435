#include "colonies/sites/search/lns_colony.hpp"

#include <bit>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/sites/moves/partition_crossover.hpp"
#include "colonies/sites/moves/runners_up.hpp"
#include "colonies/sites/search/ant_team.hpp"
#include "colonies/sites/search/lane_trails.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/sites/wide/region_search.hpp"

namespace atta::sites {
namespace {

/// Clear of the streams of the dives and of the device.
constexpr int kFirstAnnealersStream = 1 << 29;

/// What an iteration's searches found.
struct Round {
  std::vector<Proposal> proposals;
  EliteSet branched;  ///< the elite, with the plans that branch and bound met
  std::int64_t ants = 0;
};

class LnsColony final : public SiteColony {
 public:
  LnsColony(Preprocessing preprocessing, const Parameters& resolved)
      : SiteColony(std::move(preprocessing), resolved),
        trails_(preprocessing_, resolved),
        ants_(preprocessing_, parameters_),
        regions_(preprocessing_, parameters_),
        population_(
            *resolved.population, [this](const Solution& plan) { return sites_in_use(plan); },
            LnsTuning::kDuplicatePatience) {}

  Step step(const Deadline& deadline) override {
    ++iteration_;
    population_.retire_the_idle();
    ants_.prepare(iteration_, trails_.of_sites(), elite_);
    send_wave();
    Round round = search_on_host(population_.leader(), deadline);
    collect_wave(round, deadline);
    const double device_gain = accept_proposals(round.proposals);
    update_elite(deadline);
    trails_.follow_plans(population_.plans());
    adopt_all(round.branched);
    return {population_.best().plan.cost, round.ants, branch_and_bound_.finished(), device_gain};
  }

  /// The cheaper of a migrant and the leader takes the parts of the other that pay, and leads.
  bool offer(const Solution& solution) override {
    const Solution guest = recosted(solution.choices);
    Individual& leader = population_[population_.leader()];
    if (guest.cost == kInfinity || !leader.has_plan()) return adopt(guest);
    const bool taken = elite_.offer(guest);
    const auto [cheaper, dearer] = std::minmax(
        guest, leader.plan, [](const Solution& a, const Solution& b) { return a.cost < b.cost; });
    Solution blend = crossed(cheaper.choices, dearer.choices);
    if (network().tier.is_coupled() && cheaper.cost < blend.cost) blend = cheaper;
    if (blend.cost >= leader.plan.cost) return taken;
    leader = {blend, leader.multipliers};
    return elite_.offer(blend) || taken;
  }

  /// The plan that they point to is a migrant, or if it is infeasible, its parts that pay.
  void follow_trails(const TrailMatrix& other, const Deadline& /*deadline*/) override {
    const Individual& leader = population_.best();
    if (!leader.has_plan()) return;
    const Assignment followed = trails_.following(other, leader.plan.choices);
    const Solution whole = recosted(followed);
    offer(whole.cost < kInfinity ? whole : crossed(leader.plan.choices, followed));
  }

  bool leave_device() override { return regions_.leave_device(); }

 private:
  const Trails* read_trails() const override { return &trails_.read(); }
  void edit_trails(const TrailChange& change) override { trails_.edit(change); }
  std::string save_method() const override { return to_bytes(population_); }
  void load_method(const std::string& state) override { from_bytes(state, population_); }

  /// Those with a plan. The leader counts twice, or alone while it leads alone.
  std::vector<int> individuals_for_a_wave() const {
    const int leader = population_.leader();
    if (!population_[leader].has_plan()) return {};
    std::vector<int> chosen{leader};
    for (int index = 0; index < population_.size() && !leads_alone(leader); ++index) {
      if (population_[index].has_plan()) chosen.push_back(index);
    }
    return chosen;
  }

  std::vector<Assignment> plans_of(std::span<const int> individuals) const {
    std::vector<Assignment> plans;
    for (const int index : individuals) plans.push_back(population_[index].plan.choices);
    return plans;
  }

  void send_wave() {
    if (!regions_.can_send()) return;
    sent_ = individuals_for_a_wave();
    sent_in_ = iteration_;
    if (!sent_.empty())
      regions_.send(plans_of(sent_), ants_.site_weights(), parameters_.scout_key(iteration_));
  }

  void collect_wave(Round& round, const Deadline& deadline) {
    if (!regions_.is_due(deadline)) return;
    propose(regions_.collect(deadline), sent_, true, round);
    round.ants += regions_.device_ants();
    if (parameters_.timed) regions_.fit_rounds(sent_in_ == iteration_);
  }

  void propose(const std::vector<Reassignment>& changes, std::span<const int> individuals,
               bool from_device, Round& round) const {
    for (const auto& [plan, saving, customers, sites] : changes) {
      const Individual& individual = population_[individuals[plan]];
      if (!individual.has_plan()) continue;
      DiveResult result{{individual.plan.cost - saving, sites}};
      for (const int customer : customers)
        result.multipliers.push_back(individual.multipliers[customer]);
      round.proposals.push_back(
          {saving, customers, std::move(result), individuals[plan], from_device});
    }
  }

  /// The diving ants, beside one task that advances branch and bound, and then annealing ants.
  Round search_on_host(int leader, const Deadline& deadline) {
    Round round{std::vector<Proposal>(ants_due()), elite_};
    const bool alone = leads_alone(leader);
    const auto ants = std::ssize(round.proposals);
    const auto count = population_.size();
    const int first = ants < count ? static_cast<int>((iteration_ - 1) * ants % count) : 0;
    const auto dive_or_branch = [&](int task, int thread) {
      Random random = parameters_.stream(iteration_, task);
      if (deadline.expired() && !(task == 1 && elite_.solutions().empty())) return;
      if (task == 0)
        return branch_and_bound_.advance(branches_due(), round.branched, random, deadline);
      round.proposals[task - 1] =
          task == 1 && fewer_sites_are_due(leader)
              ? try_fewer_sites(leader, thread, random, deadline)
              : send_ant(alone ? leader : first + task - 1, thread, random, deadline);
    };
    const std::vector<int> individuals = individuals_for_a_wave();
    const int annealers = individuals.empty() ? 0 : annealers_due();
    const auto changes = regions_.run_on_host(
        annealers > 0 ? plans_of(individuals) : std::vector<Assignment>(), ants_.site_weights(),
        annealers, parameters_.stream_key(iteration_, kFirstAnnealersStream), deadline,
        {static_cast<int>(ants) + 1, dive_or_branch});
    std::erase_if(round.proposals, [](const Proposal& own) { return own.individual < 0; });
    round.ants = std::ssize(round.proposals) + (deadline.expired() ? 0 : annealers);
    propose(changes, individuals, false, round);
    return round;
  }

  bool is_wide() const {
    return parameters_.has_many_threads() || (parameters_.timed && regions_.has_device());
  }

  /// On a few threads, they pay only with stock, where the dives' bounds are weak.
  int annealers_due() const {
    if (network().lane_costs.size() < WideTuning::kFewestLanes) return 0;
    return network().stocked || parameters_.has_many_threads()
               ? WideTuning::kAnnealersForEachDive * *parameters_.ants
               : 0;
  }

  /// The largest savings first. Returns what the device's took off the best cost.
  double accept_proposals(std::vector<Proposal>& proposals) {
    std::stable_sort(proposals.begin(), proposals.end(),
                     [](const Proposal& a, const Proposal& b) { return a.saving > b.saving; });
    double device_gain = 0;
    for (Proposal& proposal : proposals) {
      const double before = population_.best().plan.cost;
      take_in(proposal);
      if (proposal.from_device) device_gain += gain_from(before, population_.best().plan.cost);
    }
    return device_gain;
  }

  void update_elite(const Deadline& deadline) {
    for (const Individual& individual : population_) {
      if (elite_.offer(individual.plan) && parameters_.keep > 1)
        offer_runners_up(network(), individual.plan, elite_, deadline);
    }
  }

  void adopt_all(const EliteSet& plans) {
    for (const Solution& solution : plans.solutions()) adopt(solution);
  }

  /// Counts and groups tie the parts of a change together, so it may pay only as a whole.
  Solution crossed(const Assignment& plan, const Assignment& other) const {
    Solution parts = recosted(partition_crossover(network(), plan, other));
    if (!network().tier.is_coupled()) return parts;
    Solution whole = recosted(other);
    return whole.cost < parts.cost ? whole : parts;
  }

  OpenFlags sites_in_use(const Solution& plan) const {
    OpenFlags used(network().sites.size());
    for (const int site : plan.choices) used[site] = 1;
    return used;
  }

  /// About a fifth of an iteration's work. The first plans come before any branching.
  int branches_due() const {
    const double lanes = static_cast<double>(network().lane_costs.size()) *
                         (network().refined && is_wide() ? WideTuning::kRefinedLane : 1);
    const double share =
        LnsTuning::kLanesBoundedForEachAnt * *parameters_.ants / (lanes + LnsTuning::kNodeOverhead);
    const auto until = [&](std::int64_t iteration) {
      return std::floor(share * static_cast<double>(iteration - 1));
    };
    return iteration_ == 1 ? 0 : static_cast<int>(until(iteration_) - until(iteration_ - 1));
  }

  /// A new best plan takes the place of the worst individual.
  bool adopt(const Solution& solution) {
    if (solution.cost < elite_.best_cost())
      population_.replace_worst({solution, preprocessing_.root.multipliers});
    return elite_.offer(solution);
  }

  /// A whole plan is slow to build, so the first iteration builds only two, or with stock one for a
  /// lone thread. A device waits for the host's iteration to end, so beside one there may be fewer
  /// ants than individuals.
  int ants_due() const {
    const int least = parameters_.timed && regions_.has_device() ? 1 : population_.size();
    const int ants = std::max(*parameters_.ants, least);
    const bool first = iteration_ == 1 && !population_.best().has_plan();
    const bool is_slow = network().stocked && parameters_.timed && parameters_.threads == 1;
    return first ? std::min({is_slow ? 1 : 2, population_.size(), ants}) : ants;
  }

  /// While the best plan improves, it gets all the ants rather than have more plans built.
  bool leads_alone(int leader) const {
    return !std::all_of(population_.begin(), population_.end(),
                        std::mem_fn(&Individual::has_plan)) &&
           population_[leader].has_plan() && !population_.is_idle(population_[leader]);
  }

  /// `turn` counts on past the end of the population. An individual without a plan gets one ant.
  Proposal send_ant(int turn, int thread, Random& random, const Deadline& deadline) {
    const int index = turn % population_.size();
    Proposal proposal;
    if (population_[index].has_plan()) {
      proposal = ants_.improve(population_[index], thread, random, deadline);
    } else if (turn == index) {
      const bool is_first = elite_.solutions().empty();
      // A wide search soon mends a rough first plan, and has nothing to do until there is one.
      // With stock, a rough plan can have the wrong sites all over, which no region mends.
      const bool hurried = is_wide() && is_first && !network().stocked;
      proposal =
          ants_.build(is_first && index == 0, hurried, thread, random,
                      hurried ? deadline.portion(WideTuning::kShareForAFirstPlan) : deadline);
    } else {
      return proposal;
    }
    proposal.individual = index;
    return proposal;
  }

  /// A try that fails is slow, and the next seldom does better, so they come ever more rarely.
  bool fewer_sites_are_due(int leader) const {
    return std::has_single_bit(static_cast<std::uint64_t>(iteration_)) &&
           ants_.may_do_with_fewer_sites(population_[leader]);
  }

  Proposal try_fewer_sites(int leader, int thread, Random& random, const Deadline& deadline) {
    Proposal proposal = ants_.build_with_fewer_sites(
        population_[leader], thread, random, deadline.portion(LnsTuning::kShareForFewerSites));
    proposal.individual = leader;
    return proposal;
  }

  /// Earlier proposals of this iteration may have changed the plan, so only what still pays is
  /// taken.
  void take_in(Proposal& proposal) {
    Individual& individual = population_[proposal.individual];
    ++individual.idle_ants;
    if (proposal.result.plan.cost == kInfinity) return;
    if (!individual.has_plan()) {
      individual = {std::move(proposal.result.plan), std::move(proposal.result.multipliers)};
      return;
    }
    Assignment assignment = individual.plan.choices;
    for (std::size_t index = 0; index < proposal.customers.size(); ++index) {
      assignment[proposal.customers[index]] = proposal.result.plan.choices[index];
    }
    Solution plan = crossed(individual.plan.choices, assignment);
    if (plan.cost >= individual.plan.cost) return;
    for (std::size_t index = 0; index < proposal.customers.size(); ++index) {
      individual.multipliers[proposal.customers[index]] = proposal.result.multipliers[index];
    }
    individual.plan = std::move(plan);
    individual.idle_ants = 0;
  }

  LaneTrails trails_;
  AntTeam ants_;
  RegionSearch regions_;
  std::vector<int> sent_;     ///< the individuals of the device's wave
  std::int64_t sent_in_ = 0;  ///< its iteration
  Population<Solution> population_;
};

}  // namespace

std::unique_ptr<Colony> make_lns_colony(Preprocessing preprocessing, const Parameters& resolved) {
  return std::make_unique<LnsColony>(std::move(preprocessing), resolved);
}

}  // namespace atta::sites
