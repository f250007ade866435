#include "colonies/network/search/errand.hpp"

#include "colonies/network/batch/site_swarm.hpp"
#include "colonies/network/moves/recombination.hpp"
#include "colonies/network/tuning.hpp"
#include "colonies/siting/neighbourhood.hpp"
#include "colonies/siting/tuning.hpp"

namespace atta::network {
namespace {

class ErrandRun {
 public:
  ErrandRun(const Preprocessing& preprocessing, const Errand& errand, Workshop& workshop,
            Random& random, const Deadline& deadline)
      : preprocessing_(preprocessing),
        errand_(errand),
        workshop_(workshop),
        ant_(workshop.ant),
        random_(random),
        deadline_(deadline) {}

  ErrandReport run() {
    if (errand_.set) {
      complete_set(*errand_.set);
    } else if (errand_.plan.cost == kInfinity) {
      build();
    } else if (errand_.move == kSiteDive) {
      change_sites();
    } else if (errand_.move == kCutSearch) {
      const std::vector<Status> own = own_sites();
      complete_set_of(search_cuts(own, cutoff_for_sets(own)));
    } else if (errand_.move == kSwarm) {
      swarm();
    } else if (errand_.move == kGateDive) {
      complete_set_of(own_sites());
    } else {
      solve_neighbourhood();
    }
    const auto [cheaper, dearer] =
        std::ranges::minmax(errand_.plan, report_.built, {}, &Valuation::cost);
    if (dearer.cost < cheaper.cost * (1 + MoveTuning::kMostForRecombining) && has_choices(dearer))
      report_.improved = recombine(preprocessing_, cheaper, dearer, move_deadline());
    return std::move(report_);
  }

 private:
  Deadline move_deadline(double moves = 1) const {
    return deadline_.within(moves * errand_.seconds);
  }

  void complete_set(Branch set) {
    report_.built = ant_.make_plan(
        set, random_, {errand_.plan, *errand_.appeals, errand_.is_in_need}, errand_.seconds,
        errand_.is_urgent ? deadline_ : move_deadline(CompletionTuning::kMovesInAll));
    if (std::ranges::count(set.statuses, Status::kFree) == 0)
      report_.sets.tried[set.statuses] =
          report_.built.cost < kInfinity || errand_.is_urgent
              ? set.bound
              : std::max(set.bound, errand_.plan.cost * (1 + SwarmTuning::kSmoothing));
  }

  void complete_set_of(std::optional<std::vector<Status>> statuses) {
    if (!statuses) return;
    const auto known = std::ranges::find(errand_.known.good_sets(), *statuses, &PricedSet::set);
    complete_set(known != errand_.known.good_sets().end()
                     ? to_branch(preprocessing_, *known)
                     : Branch{std::move(*statuses), preprocessing_.root.multipliers,
                              preprocessing_.root.bound});
  }

  std::vector<Status> own_sites() const {
    return NeighbourhoodDraw(preprocessing_, errand_.plan, errand_.site_weights, random_)
        .statuses();
  }

  /// Whether it has whole variables beside its sites.
  bool has_choices(const Valuation& plan) const {
    return std::ranges::any_of(plan.values, [&](const Valuation::Value& own) {
      const Column& column = preprocessing_.program.columns[own.column];
      return column.is_whole() && column.kind != Column::kOpen;
    });
  }

  /// Sounds the sets that the cuts favour, near the best ones so far. Returns the best below the
  /// cutoff of which no plan has been made.
  std::optional<std::vector<Status>> search_cuts(const std::vector<Status>& own, double cutoff) {
    using Tuning = CutModelTuning;
    std::vector<Sounding> soundings = errand_.known.soundings();
    std::vector<double> multipliers = preprocessing_.root.multipliers;
    const auto is_known = [&](const std::vector<Status>& set) {
      return std::ranges::find(soundings, set, &Sounding::set) != soundings.end();
    };
    const auto sound = [&](std::vector<Status> set) {
      const double least = soundings.empty() ? cutoff : std::max(cutoff, soundings.front().bound);
      add_sounding(soundings, report_.sets.soundings.emplace_back(ant_.sound(
                                  std::move(set), multipliers, least, deadline_.portion(0.3))));
    };
    const Deadline limit = move_deadline(Tuning::kMoves);
    if (!is_known(own)) sound(own);
    for (int round = 0, misses = 0; misses < Tuning::kMostMisses && !limit.expired() &&
                                    (errand_.seconds < kInfinity || round < Tuning::kRounds);
         ++round) {
      const int centre =
          misses == 0 ? 0 : random_.below(std::min<int>(2 * misses, std::ssize(soundings)));
      const SetWalk walk{soundings[centre].set, 2 + random_.below(Tuning::kRadius + 2 * misses),
                         errand_.site_weights, is_known};
      auto set = most_promising_set(
          preprocessing_, soundings, walk,
          std::max(std::min(cutoff, errand_.plan.cost), soundings.front().bound), random_);
      misses = set ? 0 : misses + 1;
      if (set) sound(std::move(*set));
    }
    const auto best = std::ranges::find_if(soundings, [&](const Sounding& sounding) {
      return !errand_.known.tried().contains(sounding.set);
    });
    if (best == soundings.end() || (best != soundings.begin() && best->bound >= cutoff))
      return std::nullopt;
    return best->set;
  }

  SiteSwarm make_swarm(double moves) const {
    return SiteSwarm(
        {preprocessing_, workshop_.likeness,
         errand_.device != nullptr ? *errand_.device : *workshop_.pricer, errand_.site_weights,
         errand_.trails, random_, move_deadline(moves),
         errand_.seconds < kInfinity ? std::numeric_limits<int>::max() : SwarmTuning::kBatches});
  }

  PricedSet priced(SiteSwarm& swarm, std::vector<Status> statuses) {
    Branch set{std::move(statuses), preprocessing_.root.multipliers, preprocessing_.root.bound};
    ant_.refine(set, kInfinity, move_deadline());
    PricedSet leader = priced_by(preprocessing_, set);
    swarm.settle(leader);
    if (leader.is_settled) report_.sets.good_sets.push_back(leader);
    return leader;
  }

  /// The best set crossed with the hint, or else mostly one of the good sets.
  PricedSet first_leader(SiteSwarm& swarm, const std::vector<Status>& own, bool is_own_known) {
    const std::vector<PricedSet>& known = errand_.known.good_sets();
    if (!errand_.hint.empty()) {
      PricedSet mine = known.empty() ? priced(swarm, own) : known.front();
      PricedSet theirs = priced(swarm, errand_.hint);
      if (theirs.is_settled && theirs.value < mine.value) std::swap(mine, theirs);
      swarm.cross(mine, theirs.set);
      return mine;
    }
    const bool is_from_the_plan =
        !is_own_known && (known.empty() || random_.uniform() < SwarmTuning::kShareFromThePlan);
    PricedSet leader = is_from_the_plan
                           ? priced(swarm, own)
                           : known[static_cast<std::size_t>(std::pow(random_.uniform(), 3) *
                                                            static_cast<double>(known.size()))];
    if (is_from_the_plan || random_.uniform() < SwarmTuning::kShareDescending)
      swarm.descend(leader, {});
    return leader;
  }

  /// Walks among sets, and makes a plan of the best that has none, if that may gain.
  void swarm() {
    SiteSwarm swarm = make_swarm(SwarmTuning::kMoves);
    std::vector<PricedSet> known = errand_.known.good_sets();
    const std::vector<Status> own = own_sites();
    const auto value_of_own = [&] {
      const auto listed = std::ranges::find(known, own, &PricedSet::set);
      return listed != known.end() ? listed->value : kInfinity;
    };
    PricedSet leader = first_leader(swarm, own, value_of_own() < kInfinity);
    if (leader.is_settled) report_.sets.good_sets.push_back(leader);
    std::ranges::move(swarm.wander(std::move(leader)), std::back_inserter(report_.sets.good_sets));

    for (const PricedSet& found : report_.sets.good_sets) add_good_set(known, found);
    const double cutoff = std::lerp(std::min(value_of_own(), errand_.plan.cost), errand_.plan.cost,
                                    SwarmTuning::kShareOfExcess);
    const auto best = std::ranges::find_if(known, [&](const PricedSet& found) {
      return found.set != own && !errand_.known.tried().contains(found.set);
    });
    if (best != known.end() && best->value < cutoff) complete_set(to_branch(preprocessing_, *best));
  }

  void build() {
    if (!preprocessing_.has_free_sites()) return complete_set(preprocessing_.root);
    const Dive dive{.start = preprocessing_.root,
                    .trails = errand_.trails,
                    .beta = errand_.beta,
                    .urgent = errand_.is_urgent};
    auto set = ant_.dive(dive, errand_.known.tried(), random_,
                         deadline_.portion(SiteAntTuning::kShareForAFirstSet));
    if (!set) return;
    // Every other ant is in a hurry for a first plan.
    if (!errand_.is_urgent || errand_.turn % 2 == 1) {
      SiteSwarm swarm = make_swarm(SwarmTuning::kMoves);
      PricedSet leader = priced_by(preprocessing_, *set);
      swarm.settle(leader);
      swarm.descend(leader, {});
      if (leader.is_settled) {
        report_.sets.good_sets.push_back(leader);
        set = to_branch(preprocessing_, leader);
      }
    }
    complete_set(*set);
    if (!errand_.is_in_need || report_.built.cost < kInfinity) return;
    // The relaxation splits what a plan may not, and keeps limits only roughly.
    for (std::size_t site = 0; site < set->statuses.size(); ++site) {
      if (set->statuses[site] == Status::kClosed)
        set->statuses[site] = preprocessing_.root.statuses[site];
    }
    complete_set_of(std::move(set->statuses));
  }

  /// What the plan costs above the bound of its own sites, others would too, though perhaps less.
  double cutoff_for_sets(const std::vector<Status>& own) {
    const auto known = errand_.known.tried().find(own);
    Branch set{own, preprocessing_.root.multipliers, preprocessing_.root.bound};
    if (known == errand_.known.tried().end()) ant_.refine(set, kInfinity, deadline_);
    const double bound = report_.sets.tried[own] =
        known != errand_.known.tried().end() ? known->second
                                             : std::max(set.bound, preprocessing_.root.bound);
    return bound + SiteAntTuning::kShareOfExcess * (errand_.plan.cost - bound);
  }

  void change_sites() {
    NeighbourhoodDraw draw(preprocessing_, errand_.plan, errand_.site_weights, random_);
    const std::vector<Status> own = draw.statuses();
    Dive dive{{draw.free_sites(errand_.size, SiteAntTuning::kMostClosedForEach),
               preprocessing_.root.multipliers, preprocessing_.root.bound},
              cutoff_for_sets(own),
              errand_.trails,
              errand_.beta};
    if (random_.uniform() < NeighbourhoodTuning::kShareForced) {
      force_a_change(own, errand_.site_weights, dive.start.statuses, random_,
                     [&](int site) { preprocessing_.try_to_open(dive.start.statuses, site); });
    }
    const Deadline limit = move_deadline();
    auto set = ant_.dive(dive, errand_.known.tried(), random_, limit);
    report_.is_finished = !limit.expired();
    if (set && set->statuses != own) complete_set(std::move(*set));
  }

  void solve_neighbourhood() {
    NeighbourhoodDraw draw(preprocessing_, errand_.plan, errand_.site_weights, random_);
    const Subproblem part(*preprocessing_.network, preprocessing_.program, errand_.plan,
                          draw.scope(static_cast<Neighbourhood>(errand_.move), errand_.size,
                                     errand_.turn, *errand_.appeals));
    auto outcome =
        part.solve(errand_.plan, {move_deadline(), MoveTuning::kNodes, errand_.gap, true});
    report_.improved = std::move(outcome.found);
    report_.is_finished = outcome.is_finished && (errand_.seconds < kInfinity ||
                                                  part.columns() < MoveTuning::kMostColumns);
  }

  const Preprocessing& preprocessing_;
  const Errand& errand_;
  Workshop& workshop_;
  SiteAnt& ant_;
  Random& random_;
  const Deadline& deadline_;
  ErrandReport report_;
};

}  // namespace

ErrandReport run_errand(const Preprocessing& preprocessing, const Errand& errand,
                        Workshop& workshop, Random& random, const Deadline& deadline) {
  return ErrandRun(preprocessing, errand, workshop, random, deadline).run();
}

}  // namespace atta::network
