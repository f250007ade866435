#include "colonies/transport/search/site_search.hpp"

#include "colonies/core/parallel.hpp"
#include "colonies/transport/search/neighbourhood.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

/// Clear of the streams of the annealing chains.
constexpr int kFirstSiteStream = 1 << 20;

}  // namespace

SiteSearch::SiteSearch(const Preprocessing& preprocessing, const Parameters& resolved)
    : preprocessing_(&preprocessing),
      network_(preprocessing.network.get()),
      parameters_(&resolved),
      ants_(resolved.threads, SiteAnt(*network_)),
      branch_and_bound_(preprocessing),
      population_(network_->has_site_choices() ? *resolved.population : 0) {}

SiteSearch::Round SiteSearch::run(std::int64_t iteration, std::span<const double> trails,
                                  double best_cost, const Deadline& deadline) {
  ++rounds_;
  ++idle_rounds_;
  if (population_.empty()) return {{branch_and_bound_.advance(1, best_cost, deadline).design}};
  retire_idle_individuals();
  solve_flows();
  weigh_sites(trails, best_cost);

  std::vector<Trip> trips(std::max<std::size_t>(*parameters_->ants, population_.size()));
  BranchAndBound::Finds branched;
  parallel_for(parameters_->threads, static_cast<int>(trips.size()) + 1, [&](int task, int thread) {
    if (deadline.expired() && !(task == 1 && best_cost == kInfinity)) return;
    Random random = parameters_->stream(iteration, kFirstSiteStream + task);
    if (task == 0) {
      branched = branch_and_bound_.advance(nodes_due(best_cost), best_cost, deadline);
    } else {
      trips[task - 1] = send_ant(task - 1, ants_[thread], random, deadline);
    }
  });
  std::erase_if(trips, [](const Trip& trip) { return trip.individual < 0; });

  Random random = parameters_->stream(iteration, kFirstSiteStream - 1);
  accept(trips, random, deadline);
  Round round{{}, static_cast<int>(trips.size())};
  if (branched.design.exists())
    round.found = {offer(branched.design.statuses, iteration), std::move(branched.design)};
  for (const std::vector<Status>& set : branched.sets) {
    if (!deadline.expired() && std::ranges::count(leaders_, set, &SitedFlows::statuses) == 0)
      round.found.push_back(offer(set, iteration));
  }
  for (Trip& trip : trips) round.found.push_back(std::move(trip.proposal.design));
  return round;
}

int SiteSearch::best_individual() const {
  const auto cost_of = [](const Individual& own) { return own.design.cost; };
  return static_cast<int>(std::ranges::min_element(population_, {}, cost_of) - population_.begin());
}

bool SiteSearch::is_idle(const Individual& individual) const {
  const auto open = std::ranges::count(individual.design.statuses, Status::kOpen);
  return individual.idle_ants >
         SiteSearchTuning::kPatienceForEachSite * open + SiteSearchTuning::kLeastPatience;
}

// One that has come to the best design's sites would only repeat its search.
void SiteSearch::retire_idle_individuals() {
  const Individual& best = population_[best_individual()];
  for (Individual& individual : population_) {
    if (&individual != &best && individual.design.exists() &&
        (is_idle(individual) || individual.design.statuses == best.design.statuses))
      individual = {};
  }
}

void SiteSearch::solve_flows() {
  parallel_for(parameters_->threads, static_cast<int>(population_.size()),
               [&](int index, int /*thread*/) {
                 auto& [design, multipliers, idle_ants, simplex] = population_[index];
                 if (!design.exists() || (simplex && simplex->statuses() == design.statuses))
                   return;
                 simplex = preprocessing_->linear;
                 simplex->set_statuses(design.statuses);
                 simplex->solve();
               });
}

// A closed site is worth a try if the bound often opens it, or rises little when it must.
void SiteSearch::weigh_sites(std::span<const double> trails, double best_cost) {
  using Tuning = SiteSearchTuning;
  trails_.assign(trails.begin(), trails.end());
  weights_.clear();
  const double bound = preprocessing_->root.bound;
  const double gap = std::max(best_cost - bound, 1e-9);
  for (int site = 0; site < network_->senders(); ++site) {
    const double opening = preprocessing_->opening_bounds[site];
    const double promise =
        preprocessing_->openness[site] +
        Tuning::kClosedSiteAppeal *
            std::exp(-Tuning::kAppealDecay * std::max(0.0, opening - bound) / gap);
    weights_.push_back(
        opening >= best_cost ? 0 : trails[site] * std::pow(promise, *parameters_->beta / 2));
  }
}

/// The first designs come before any branching.
int SiteSearch::nodes_due(double best_cost) const {
  using Tuning = SiteSearchTuning;
  if (rounds_ == 1 && best_cost == kInfinity) return 0;
  const double share = !branch_and_bound_.can_rise()  ? Tuning::kNodesAtTheTop
                       : network_->has_lane_charges() ? Tuning::kNodesWithCharges
                                                      : Tuning::kNodesForEachAnt;
  return static_cast<int>(std::ceil(share * *parameters_->ants));
}

SiteSearch::Trip SiteSearch::send_ant(int ant, SiteAnt& worker, Random& random,
                                      const Deadline& deadline) const {
  using Tuning = SiteSearchTuning;
  const int count = static_cast<int>(population_.size());
  int index = ant % count;
  const bool local_search = *parameters_->local_search;
  if (!population_[index].design.exists()) {
    if (ant < count) {
      return {index, worker.dive({preprocessing_->linear, preprocessing_->root, kInfinity, trails_,
                                  *parameters_->beta, local_search},
                                 random, deadline)};
    }
    index = best_individual();
    if (!population_[index].design.exists()) return {};
  }
  const auto& [design, multipliers, idle_ants, simplex] = population_[index];
  const bool descends =
      local_search &&
      random.uniform() < (network_->has_lane_charges() ? Tuning::kShareOfDescentsWithCharges
                                                       : Tuning::kShareOfDescents);
  SiteTask task{
      *simplex,
      {free_neighbourhood(*network_, design.statuses, weights_,
                          descends ? Tuning::kMostOpenInADescent : Tuning::kMostOpen, random),
       multipliers},
      design.cost * (1 - 1e-11),
      trails_,
      *parameters_->beta,
      local_search};
  if (descends) return {index, worker.descend(task, random, deadline)};
  if (random.uniform() < Tuning::kShareForced)
    force_a_change(*network_, design.statuses, weights_, task.start.statuses, random);
  return {index, worker.dive(task, random, deadline)};
}

/// The best proposal for a design replaces it. The changes of the others are then tried on top.
void SiteSearch::accept(std::vector<Trip>& trips, Random& random, const Deadline& deadline) {
  std::ranges::stable_sort(trips, {}, [](const Trip& trip) { return trip.proposal.design.cost; });
  std::vector<double> costs_before;
  for (const Individual& individual : population_) costs_before.push_back(individual.design.cost);
  for (auto& [index, proposal] : trips) {
    Individual& individual = population_[index];
    ++individual.idle_ants;
    rank(proposal.design);
    if (proposal.design.cost >= costs_before[index]) continue;
    if (proposal.design.cost >= individual.design.cost) {
      if (deadline.expired()) continue;
      SitedFlows both = combine(individual, proposal.design.statuses, random, deadline);
      if (both.cost >= individual.design.cost) continue;
      rank(proposal.design = std::move(both));
    }
    individual.design = proposal.design;
    if (!proposal.multipliers.empty()) individual.multipliers = proposal.multipliers;
    individual.idle_ants = 0;
  }
}

/// The individual's design with the sites in which `changed` differs from what its simplex has.
SitedFlows SiteSearch::combine(const Individual& individual, const std::vector<Status>& changed,
                               Random& random, const Deadline& deadline) {
  std::vector<Status> statuses = individual.design.statuses;
  for (int site = 0; site < network_->senders(); ++site) {
    if (changed[site] != individual.simplex->statuses()[site]) statuses[site] = changed[site];
  }
  if (statuses == individual.design.statuses || !network_->allows(statuses)) return {};
  return ants_[0].cost({*individual.simplex,
                        {std::move(statuses)},
                        individual.design.cost,
                        {},
                        0,
                        *parameters_->local_search},
                       random, deadline);
}

SitedFlows SiteSearch::offer(const std::vector<Status>& statuses, std::int64_t iteration) {
  if (population_.empty()) return {};
  Random random = parameters_->stream(iteration, kFirstSiteStream - 2);
  SitedFlows design = ants_[0].cost(
      {preprocessing_->linear, {statuses}, kInfinity, {}, 0, *parameters_->local_search}, random,
      {});
  rank(design);
  if (design.cost < population_[best_individual()].design.cost) {
    const auto cost_of = [](const Individual& own) { return own.design.cost; };
    *std::ranges::max_element(population_, {}, cost_of) = {design,
                                                           preprocessing_->root.multipliers};
  }
  return design;
}

void SiteSearch::rank(const SitedFlows& design) {
  if (!design.exists()) return;
  if (const auto same = std::ranges::find(leaders_, design.statuses, &SitedFlows::statuses);
      same != leaders_.end()) {
    if (same->cost <= design.cost) return;
    leaders_.erase(same);
  } else if (leaders_.empty() || design.cost < leaders_.front().cost) {
    idle_rounds_ = 0;
  }
  leaders_.insert(std::ranges::upper_bound(leaders_, design.cost, {}, &SitedFlows::cost), design);
  if (leaders_.size() > SiteSearchTuning::kLeaders) leaders_.pop_back();
}

std::vector<const Flows*> SiteSearch::plans() const {
  std::vector<const Flows*> result;
  for (const Individual& individual : population_) {
    if (individual.design.exists()) result.push_back(&individual.design.flows);
  }
  if (!result.empty()) result.push_back(&population_[best_individual()].design.flows);
  return result;
}

}  // namespace atta::transport
