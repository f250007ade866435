#include "colonies/sites/search/ant_team.hpp"

#include <numeric>
#include <utility>

#include "colonies/sites/moves/set_partitioning.hpp"
#include "colonies/sites/search/partitioning_ant.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

std::vector<int> all_customers(const Network& network) {
  std::vector<int> customers(network.customers.size());
  std::iota(customers.begin(), customers.end(), 0);
  return customers;
}

}  // namespace

AntTeam::AntTeam(const Preprocessing& preprocessing, const Parameters& resolved)
    : preprocessing_(&preprocessing),
      parameters_(&resolved),
      divers_(resolved.threads),
      swappers_(resolved.threads),
      ranked_lanes_(*resolved.local_search ? RankedLanes::of(network()) : std::nullopt) {}

void AntTeam::prepare(std::int64_t iteration, std::vector<double> site_trails,
                      const EliteSet& elite) {
  iteration_ = iteration;
  site_trails_ = std::move(site_trails);
  site_weights_ = preprocessing_->site_weights(site_trails_, *parameters_->beta, elite.best_cost(),
                                               elite.entry_cost());
}

Dive AntTeam::whole_dive() const {
  return {.start = preprocessing_->root,
          .trails = site_trails_,
          .beta = *parameters_->beta,
          .local_search = *parameters_->local_search};
}

Proposal AntTeam::build(bool urgent, bool rough, int thread, Random& random,
                        const Deadline& deadline) {
  Dive whole = whole_dive();
  whole.local_search = whole.local_search && !rough;
  whole.urgent = urgent;
  return {.result = divers_[thread].run(network(), whole, random, deadline)};
}

int AntTeam::open_count(const Individual& individual) const {
  return static_cast<int>(std::ranges::count(network().open_sites(individual.plan.choices), 1));
}

bool AntTeam::may_do_with_fewer_sites(const Individual& individual) const {
  if (!network().stocked || !individual.has_plan()) return false;
  const int fewer = open_count(individual) - 1;
  return fewer >= std::max(preprocessing_->fewest_sites, network().tier.min_open) &&
         preprocessing_->mean_count() <= fewer + LnsTuning::kCountSlack;
}

Proposal AntTeam::build_with_fewer_sites(const Individual& individual, int thread, Random& random,
                                         const Deadline& deadline) {
  Network capped = network();
  capped.tier.max_open = open_count(individual) - 1;
  DiveResult result = divers_[thread].run(capped, whole_dive(), random, deadline);
  return {individual.plan.cost - result.plan.cost, all_customers(network()), std::move(result)};
}

bool AntTeam::may_partition(const Individual& individual) const {
  return iteration_ % PartitioningTuning::kPeriod == 0 &&
         individual.idle_ants >= PartitioningTuning::kIdleAnts && *parameters_->local_search &&
         !network().stocked && !ranked_lanes_;
}

Proposal AntTeam::improve(const Individual& individual, int thread, Random& random,
                          const Deadline& deadline) {
  if (ranked_lanes_ && random.uniform() < InterchangeTuning::kShareOfAnts)
    return swap_sites(individual, swappers_[thread], random, deadline);
  if (may_partition(individual) && random.uniform() < PartitioningTuning::kShareOfAnts)
    return partition(individual, random, deadline);
  return dive(individual, divers_[thread], random, deadline);
}

/// `solve` gets the neighbourhood as a network, with its multipliers and the cost to beat.
template <class Solver>
Proposal AntTeam::replan(const Individual& individual, const Neighbourhood& neighbourhood,
                         const Solver& solve) const {
  const Network part = network().subnetwork(neighbourhood.sites, neighbourhood.customers,
                                            network().open_sites(individual.plan.choices));
  const double cost = part.cost(neighbourhood.present);
  std::vector<double> multipliers;
  for (const int customer : neighbourhood.customers)
    multipliers.push_back(individual.multipliers[customer]);
  DiveResult result = solve(part, std::move(multipliers), cost - 1e-11 * std::abs(cost));
  for (int& site : result.plan.choices) site = neighbourhood.sites[site];
  return {cost - result.plan.cost, neighbourhood.customers, std::move(result)};
}

Proposal AntTeam::dive(const Individual& individual, DivingAnt& ant, Random& random,
                       const Deadline& deadline) const {
  const Neighbourhood neighbourhood =
      draw_neighbourhood(network(), individual.plan.choices, site_weights_, random);
  if (neighbourhood.customers.empty()) return {};
  return replan(individual, neighbourhood,
                [&](const Network& part, std::vector<double> multipliers, double cutoff) {
                  Dive task{
                      .start = {neighbourhood.first_statuses(part, random), std::move(multipliers)},
                      .cutoff = cutoff,
                      .beta = *parameters_->beta,
                      .local_search = *parameters_->local_search};
                  for (const int site : neighbourhood.sites)
                    task.trails.push_back(site_trails_[site]);
                  return ant.run(part, task, random, deadline);
                });
}

Proposal AntTeam::partition(const Individual& individual, Random& random,
                            const Deadline& deadline) const {
  using Tuning = PartitioningTuning;
  const int customers =
      Tuning::kLeastCustomers + random.below(Tuning::kMostCustomers - Tuning::kLeastCustomers);
  const Neighbourhood neighbourhood =
      draw_open_neighbourhood(network(), individual.plan.choices, SetPartitioning::kMostSites,
                              std::min(customers, CustomerSet::kMost), random);
  if (neighbourhood.open < 2) return {};
  return replan(
      individual, neighbourhood,
      [&](const Network& part, std::vector<double> multipliers, double cutoff) {
        return DiveResult{repartition(part, cutoff, random, deadline), std::move(multipliers)};
      });
}

Proposal AntTeam::swap_sites(const Individual& individual, SwappingAnt& ant, Random& random,
                             const Deadline& deadline) const {
  Assignment found =
      ant.run(network(), *ranked_lanes_, individual.plan, site_weights_, random, deadline);
  if (found.empty()) return {};
  const double cost = network().cost(found);
  return {individual.plan.cost - cost,
          all_customers(network()),
          {{cost, std::move(found)}, individual.multipliers}};
}

}  // namespace atta::sites
