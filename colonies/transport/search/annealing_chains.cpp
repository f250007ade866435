#include "colonies/transport/search/annealing_chains.hpp"

#include <numeric>

#include "colonies/core/parallel.hpp"
#include "colonies/maths/resampling.hpp"

namespace atta::transport {
namespace {

/// Without sites to choose, the ants are the chains.
int host_chains(const Network& network, const Parameters& resolved) {
  if (!network.has_site_choices()) return *resolved.ants;
  return std::max(*resolved.population, resolved.timed ? resolved.threads : 1);
}

}  // namespace

AnnealingChains::AnnealingChains(const Preprocessing& preprocessing, const BasisFormat& format,
                                 const FlowTrails& trails, const Parameters& resolved)
    : preprocessing_(&preprocessing),
      format_(&format),
      network_(preprocessing.network.get()),
      trails_(&trails),
      parameters_(&resolved),
      store_(format, host_chains(*network_, resolved), resolved) {}

int AnnealingChains::starts() const {
  if (!*parameters_->local_search) return store_.on_host();
  return std::min(store_.size(), parameters_->population.value_or(AnnealingTuning::kStarts));
}

bool AnnealingChains::needs_new_run() const {
  return cooling_.run_is_over() || !*parameters_->local_search;
}

std::vector<int> AnnealingChains::cheapest_first() const {
  std::vector<int> order(chains_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int chain) { return chains_[chain].cost; });
  return order;
}

Flows AnnealingChains::plan_of(int chain) const {
  return format_->flows(store_.present(chain), chains_[chain].ground->limits);
}

void AnnealingChains::start_run(const std::function<SitedFlows(int)>& start, Random& random) {
  cooling_.start_run(least_cost(), size() <= AnnealingTuning::kFewChains);
  const int leader = cheapest_first().front();
  std::vector<SitedFlows> plans;
  for (int index = 0; index < starts(); ++index) {
    if (plans.emplace_back(start(index)).exists()) continue;
    plans.back() = {chains_[leader].cost, chains_[leader].ground->statuses, plan_of(leader)};
  }
  std::vector<int> all(chains_.size());
  std::iota(all.begin(), all.end(), 0);
  seed(plans, all, random);
}

void AnnealingChains::take_in(const SitedFlows& plan, Random& random) {
  const int replaced = empty() ? store_.size() : size() / starts();
  chains_.resize(store_.size());
  const std::vector<int> order = cheapest_first();
  seed(std::span(&plan, 1), std::span(order).last(replaced), random);
}

bool AnnealingChains::leave_device() {
  if (!store_.leave_device()) return false;
  if (!empty()) chains_.resize(store_.size());
  sample_plans();
  return true;
}

/// It follows from the sites alone, so it need not be saved.
AnnealingChains::Ground AnnealingChains::ground_for(const std::vector<Status>& statuses) const {
  for (const Chain& chain : chains_) {
    if (chain.ground && chain.ground->statuses == statuses) return chain.ground;
  }
  NetworkSimplex simplex = preprocessing_->linear;
  simplex.set_statuses(statuses);
  simplex.solve();
  auto ground = std::make_shared<AnnealingGround>(*network_, simplex, AnnealingTuning::kWidth);
  if (!network_->has_site_choices()) ground->shortlist = trails_->shortlist();
  return ground;
}

void AnnealingChains::place(int chain, const SitedFlows& plan, Ground ground,
                            std::span<const int> links) {
  store_.put(chain, format_->load(plan.flows, links, ground->limits));
  chains_[chain] = {std::move(ground), plan.cost};
}

/// The chains take the plans in turn.
void AnnealingChains::seed(std::span<const SitedFlows> plans, std::span<const int> chains,
                           Random& random) {
  std::vector<Ground> grounds(plans.size());
  const auto first_alike = [&](int index) {
    return std::ranges::find(plans, plans[index].statuses, &SitedFlows::statuses) - plans.begin();
  };
  parallel_for(parameters_->threads, static_cast<int>(plans.size()),
               [&](int index, int /*thread*/) {
                 if (first_alike(index) == index)
                   grounds[index] = ground_for(plans[index].statuses);
               });
  std::vector<ChainCopy> copies;
  for (int index = 0; index < std::ssize(chains); ++index) {
    if (index >= std::ssize(plans)) {
      copies.push_back({chains[index % plans.size()], chains[index]});
      continue;
    }
    const Ground& ground = grounds[first_alike(index)];
    const Candidates likely(*format_, *ground, {}, QuenchTuning::kRoom,
                            std::mem_fn(&Prospect::merit), random);
    place(chains[index], plans[index], ground, likely.draw_links(network_->nodes(), random));
    chains_[chains[index]].cost = ground->limits.cost(*network_, plans[index].flows);
  }
  copy(copies);
}

void AnnealingChains::copy(std::span<const ChainCopy> copies) {
  store_.copy(copies);
  for (const auto [from, to] : copies) chains_[to] = chains_[from];
  sample_plans();
}

void AnnealingChains::sample_plans() {
  samples_.clear();
  for (int chain = 0; chain < std::min(size(), AnnealingTuning::kSampledChains); ++chain)
    samples_.push_back(plan_of(chain));
}

// The host's chains anneal on while they wait for a device, so these are the last ones.
std::vector<Flows> AnnealingChains::watched_plans() const {
  std::vector<Flows> plans;
  for (int chain = std::max(0, size() - AnnealingTuning::kWatchedChains); chain < size(); ++chain)
    plans.push_back(plan_of(chain));
  return plans;
}

// A site search would have to wait for the full stages of many chains.
std::int64_t AnnealingChains::steps_for_each_node() const {
  using Tuning = AnnealingTuning;
  const int affordable =
      network_->has_site_choices() ? 0 : Tuning::kStepsOfManyChains / network_->nodes();
  return std::clamp(std::max(affordable, Tuning::kStepsForEachNode * Tuning::kFewChains / size()),
                    Tuning::kFewestStepsForEachNode, Tuning::kStepsForEachNode);
}

void AnnealingChains::start_stage(double affordable, double record, std::int64_t iteration) {
  const auto [from, to] = progress_ = cooling_.advance(affordable);
  const double first = cooling_.thermostat().temperature(from);
  const double last = cooling_.thermostat().temperature(to);
  const std::int64_t steps =
      *parameters_->local_search ? steps_for_each_node() * network_->nodes() : 0;
  work_ = {.stage = stage_of(steps, first, last),
           .first_stream = parameters_->stream_key(iteration, 0)};
  record_ = record * (1 - 1e-12);
  rise_of_beta_ = 1 / last - 1 / first;
  watched_ = watched_plans();
  std::vector<Ground> grounds;
  for (const Chain& chain : chains_) {
    auto known = std::ranges::find(grounds, chain.ground);
    if (known == grounds.end()) known = grounds.insert(known, chain.ground);
    work_.grounds.push_back(static_cast<int>(known - grounds.begin()));
    work_.costs.push_back({chain.cost, record_});
  }
  work_.candidates.resize(grounds.size());
  parallel_for(parameters_->threads, static_cast<int>(grounds.size()),
               [&](int index, int /*thread*/) {
                 std::vector<const Flows*> own;
                 for (std::size_t chain = 0; chain < samples_.size(); ++chain) {
                   if (work_.grounds[chain] == index) own.push_back(&samples_[chain]);
                 }
                 Random random = parameters_->stream(iteration, -3 - index);
                 work_.candidates[index] = {
                     *format_,
                     *grounds[index],
                     own,
                     AnnealingTuning::kRoomOfARow,
                     [&](const Prospect& prospect) { return trails_->weight(prospect); },
                     random};
               });
  store_.start(work_);
}

std::vector<AnnealingChains::Find> AnnealingChains::finish_stage(Random& random,
                                                                 const Deadline& deadline) {
  store_.finish(work_, *parameters_, deadline);
  std::vector<std::pair<double, int>> finders;
  for (int chain = 0; chain < size(); ++chain) {
    chains_[chain].cost = work_.costs[chain].present;
    if (work_.costs[chain].best < record_) finders.emplace_back(work_.costs[chain].best, chain);
  }
  std::ranges::sort(finders);
  finders.resize(std::min<std::size_t>(finders.size(), parameters_->keep + 1));
  std::vector<Find> finds;
  for (const auto& [cost, chain] : finders) {
    finds.push_back({format_->flows(store_.best(chain), chains_[chain].ground->limits),
                     chain >= store_.on_host()});
  }
  const double to_full_stage =
      std::pow(AnnealingTuning::kStepsForEachNode / static_cast<double>(steps_for_each_node()),
               ThermostatTuning::kTurnoverPower);
  cooling_.thermostat().steer(progress_.first, progress_.second,
                              to_full_stage * turnover(*network_, watched_, watched_plans()));
  resample(random);
  return finds;
}

void AnnealingChains::resample(Random& random) {
  std::vector<ChainCopy> copies;
  for (int ground = 0; ground < std::ssize(work_.candidates); ++ground) {
    std::vector<int> members;
    std::vector<double> energies;
    for (int chain = 0; chain < size(); ++chain) {
      if (work_.grounds[chain] != ground) continue;
      members.push_back(chain);
      energies.push_back(AnnealingTuning::selection_pressure(size()) * rise_of_beta_ *
                         chains_[chain].cost / chains_[chain].ground->unit);
    }
    const std::vector<int> parents = resample_by_energy(energies, random.uniform());
    for (int member = 0; member < std::ssize(members); ++member) {
      if (parents[member] != member) copies.push_back({members[parents[member]], members[member]});
    }
  }
  copy(copies);
}

std::vector<const Flows*> AnnealingChains::plans() const {
  std::vector<const Flows*> result;
  for (const Flows& plan : samples_) result.push_back(&plan);
  return result;
}

double AnnealingChains::least_cost() const {
  return empty() ? kInfinity : std::ranges::min_element(chains_, {}, &Chain::cost)->cost;
}

std::vector<AnnealingChains::Saved> AnnealingChains::save() const {
  std::vector<Saved> saved;
  for (int chain = 0; chain < size(); ++chain) {
    const StoredBasis basis = store_.present(chain);
    const auto& [ground, cost] = chains_[chain];
    saved.push_back(
        {{cost, ground->statuses, format_->flows(basis, ground->limits)}, basis.links()});
  }
  return saved;
}

void AnnealingChains::restore(std::vector<Saved> saved, const CoolingSchedule& cooling) {
  cooling_ = cooling;
  chains_.assign(saved.empty() ? 0 : store_.size(), {});
  if (std::ssize(saved) > size())
    std::ranges::stable_sort(saved, {}, [](const Saved& own) { return own.plan.cost; });
  std::vector<ChainCopy> copies;
  for (int chain = 0; chain < size(); ++chain) {
    if (chain < std::ssize(saved)) {
      const auto& [plan, links] = saved[chain];
      place(chain, plan, ground_for(plan.statuses), links);
    } else {
      copies.push_back({chain % static_cast<int>(saved.size()), chain});
    }
  }
  copy(copies);
}

}  // namespace atta::transport
