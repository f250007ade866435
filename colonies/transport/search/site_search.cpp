#include "colonies/transport/search/site_search.hpp"

#include "colonies/core/parallel.hpp"
#include "colonies/siting/neighbourhood.hpp"
#include "colonies/transport/search/neighbourhood.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

/// Clear of the streams of the annealing chains.
constexpr int kFirstSiteStream = 1 << 20;

OpenFlags flags_of(const SitedFlows& plan) {
  OpenFlags open;
  for (const Status status : plan.statuses) open.push_back(status == Status::kOpen ? 1 : 0);
  return open;
}

}  // namespace

SiteSearch::SiteSearch(const Preprocessing& preprocessing, const Parameters& resolved)
    : preprocessing_(&preprocessing),
      network_(preprocessing.network.get()),
      parameters_(&resolved),
      ants_(resolved.threads, SiteAnt(*network_)),
      branch_and_bound_(preprocessing),
      population_(network_->has_site_choices() ? *resolved.population : 0, flags_of, 0),
      simplexes_(population_.size()) {}

SiteSearch::Round SiteSearch::run(std::int64_t iteration, std::span<const double> trails,
                                  double best_cost, const Deadline& deadline) {
  ++rounds_;
  ++idle_rounds_;
  if (population_.size() == 0) return {{branch_and_bound_.advance(1, best_cost, deadline).plan}};
  population_.retire_the_idle();
  solve_flows();
  trails_.assign(trails.begin(), trails.end());
  weights_ = preprocessing_->site_weights(trails, *parameters_->beta, best_cost, best_cost);

  std::vector<Trip> trips(std::max(*parameters_->ants, population_.size()));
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
  if (branched.plan.exists())
    round.found = {offer(branched.plan.statuses, iteration), std::move(branched.plan)};
  for (const std::vector<Status>& set : branched.sets) {
    if (!deadline.expired() && std::ranges::count(leaders_, set, &SitedFlows::statuses) == 0)
      round.found.push_back(offer(set, iteration));
  }
  for (Trip& trip : trips) round.found.push_back(std::move(trip.proposal.plan));
  return round;
}

void SiteSearch::solve_flows() {
  parallel_for(parameters_->threads, population_.size(), [&](int index, int /*thread*/) {
    const SitedFlows& plan = population_[index].plan;
    auto& simplex = simplexes_[index];
    if (!plan.exists() || (simplex && simplex->statuses() == plan.statuses)) return;
    simplex = preprocessing_->linear;
    simplex->set_statuses(plan.statuses);
    simplex->solve();
  });
}

/// The first plans come before any branching.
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
  const int count = population_.size();
  int index = ant % count;
  const bool local_search = *parameters_->local_search;
  if (!population_[index].plan.exists()) {
    if (ant < count) {
      return {
          index,
          worker.dive({{preprocessing_->root, kInfinity, trails_, *parameters_->beta, local_search},
                       preprocessing_->linear},
                      random, deadline)};
    }
    index = population_.leader();
    if (!population_[index].plan.exists()) return {};
  }
  const auto& [plan, multipliers, idle_ants] = population_[index];
  const bool descends =
      local_search &&
      random.uniform() < (network_->has_lane_charges() ? Tuning::kShareOfDescentsWithCharges
                                                       : Tuning::kShareOfDescents);
  SiteTask task{
      {{free_neighbourhood(*network_, plan.statuses, weights_,
                           descends ? Tuning::kMostOpenInADescent : Tuning::kMostOpen, random),
        multipliers},
       plan.cost * (1 - 1e-11),
       trails_,
       *parameters_->beta,
       local_search},
      *simplexes_[index]};
  if (descends) return {index, worker.descend(task, random, deadline)};
  if (random.uniform() < NeighbourhoodTuning::kShareForced)
    force_a_change(plan.statuses, weights_, task.start.statuses, random,
                   [&](int site) { network_->try_to_open(task.start.statuses, site); });
  return {index, worker.dive(task, random, deadline)};
}

/// The best proposal for a plan replaces it. The changes of the others are then tried on top.
void SiteSearch::accept(std::vector<Trip>& trips, Random& random, const Deadline& deadline) {
  std::ranges::stable_sort(trips, {}, [](const Trip& trip) { return trip.proposal.plan.cost; });
  std::vector<double> costs_before;
  for (const Individual& individual : population_) costs_before.push_back(individual.plan.cost);
  for (auto& [index, proposal] : trips) {
    Individual& individual = population_[index];
    ++individual.idle_ants;
    rank(proposal.plan);
    if (proposal.plan.cost >= costs_before[index]) continue;
    if (proposal.plan.cost >= individual.plan.cost) {
      if (deadline.expired()) continue;
      SitedFlows both = combine(index, proposal.plan.statuses, random, deadline);
      if (both.cost >= individual.plan.cost) continue;
      rank(proposal.plan = std::move(both));
    }
    individual.plan = proposal.plan;
    if (!proposal.multipliers.empty()) individual.multipliers = proposal.multipliers;
    individual.idle_ants = 0;
  }
}

/// The individual's plan with the sites in which `changed` differs from what its simplex has.
SitedFlows SiteSearch::combine(int individual, const std::vector<Status>& changed, Random& random,
                               const Deadline& deadline) {
  const SitedFlows& plan = population_[individual].plan;
  const NetworkSimplex& simplex = *simplexes_[individual];
  std::vector<Status> statuses = plan.statuses;
  for (int site = 0; site < network_->senders(); ++site) {
    if (changed[site] != simplex.statuses()[site]) statuses[site] = changed[site];
  }
  if (statuses == plan.statuses || !network_->allows(statuses)) return {};
  const Dive dive{.start = {std::move(statuses)},
                  .cutoff = plan.cost,
                  .local_search = *parameters_->local_search};
  return ants_[0].cost({dive, simplex}, random, deadline);
}

SitedFlows SiteSearch::offer(const std::vector<Status>& statuses, std::int64_t iteration) {
  if (population_.size() == 0) return {};
  Random random = parameters_->stream(iteration, kFirstSiteStream - 2);
  const Dive dive{.start = {statuses}, .local_search = *parameters_->local_search};
  SitedFlows plan = ants_[0].cost({dive, preprocessing_->linear}, random, {});
  rank(plan);
  if (plan.cost < population_.best().plan.cost)
    population_.replace_worst({plan, preprocessing_->root.multipliers});
  return plan;
}

void SiteSearch::rank(const SitedFlows& plan) {
  if (!plan.exists()) return;
  if (const auto same = std::ranges::find(leaders_, plan.statuses, &SitedFlows::statuses);
      same != leaders_.end()) {
    if (same->cost <= plan.cost) return;
    leaders_.erase(same);
  } else if (leaders_.empty() || plan.cost < leaders_.front().cost) {
    idle_rounds_ = 0;
  }
  leaders_.insert(std::ranges::upper_bound(leaders_, plan.cost, {}, &SitedFlows::cost), plan);
  if (leaders_.size() > SiteSearchTuning::kLeaders) leaders_.pop_back();
}

std::vector<const Flows*> SiteSearch::plans() const {
  std::vector<const Flows*> result;
  for (const SitedFlows* plan : population_.plans()) result.push_back(&plan->flows);
  return result;
}

}  // namespace atta::transport
