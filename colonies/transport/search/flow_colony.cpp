#include "colonies/transport/search/flow_colony.hpp"

#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/transport/bounds/lane_decomposition.hpp"
#include "colonies/transport/model/audit.hpp"
#include "colonies/transport/search/annealing_chains.hpp"
#include "colonies/transport/search/repair.hpp"
#include "colonies/transport/search/site_search.hpp"

namespace atta::transport {
namespace {

class FlowColony final : public BasicColony {
 public:
  FlowColony(std::shared_ptr<const Network> network, const Parameters& resolved,
             const Deadline& deadline)
      : BasicColony(resolved),
        preprocessing_(std::move(network), resolved.threads, deadline),
        network_(*preprocessing_.network),
        format_(network_),
        trails_(preprocessing_, resolved),
        sites_(preprocessing_, parameters_),
        chains_(preprocessing_, format_, trails_, parameters_),
        lanes_(preprocessing_, resolved.threads),
        elite_(resolved.keep) {}

  /// The device anneals while the host searches sites and raises the bound, and then anneals its
  /// own chains.
  Step step(const Deadline& deadline) override {
    const Stopwatch watch;
    ++iteration_;
    Random random = parameters_.stream(iteration_, -1);
    Step result;
    const bool first = chains_.empty();
    if (first) take_in(search_sites(result, deadline), random);
    if (!chains_.empty()) {
      start_stage(random, deadline);
      const SitedFlows found =
          !first && sites_are_due() ? search_sites(result, deadline) : SitedFlows();
      lanes_.advance(elite_.best_cost(), deadline);
      finish_stage(result, random, deadline);
      take_in(found, random);
    }
    update_trails();
    note_pace(watch.seconds());
    result.best_cost = std::max(result.best_cost, elite_.best_cost());
    result.exhausted = sites_.branch_and_bound().finished() && chains_.empty();
    return result;
  }

  const EliteSet& elite() const override { return elite_; }

  Bound bound() const override {
    if (!preprocessing_.infeasibility.empty()) return {-kInfinity, preprocessing_.infeasibility};
    const double proved = std::max(sites_.branch_and_bound().bound(), lanes_.bound());
    const double least = std::min(proved, elite_.best_cost());
    if (least < kInfinity) return {least, ""};
    return {-kInfinity, "no set of sites that keeps the rules can carry the flows"};
  }

  /// A new best plan joins both searches.
  bool offer(const Solution& solution) override {
    const Solution guest = to_solution(network_.instance(), decode(solution.choices));
    const bool leads = guest.cost < elite_.best_cost();
    const bool taken = elite_.offer(guest);
    if (!leads) return taken;
    const SitedFlows plan =
        nearest_plan(preprocessing_.linear, network_, network_.from_solution(guest));
    if (!plan.exists()) return taken;
    Random random = parameters_.stream(iteration_, -2);
    take_in(plan, random);
    record(sites_.offer(plan.statuses, iteration_), {});
    return taken;
  }

  bool leave_device() override { return chains_.leave_device(); }

 private:
  const Trails* read_trails() const override { return &trails_.store().read(); }
  void edit_trails(const TrailChange& change) override { trails_.store().edit(change); }
  std::string save_search() const override {
    return to_bytes(elite_, sites_, chains_.save(), chains_.cooling(), lanes_);
  }
  void load_search(const std::string& state) override {
    std::vector<AnnealingChains::Saved> chains;
    CoolingSchedule cooling;
    from_bytes(state, elite_, sites_, chains, cooling, lanes_);
    if (anneals()) chains_.restore(std::move(chains), cooling);
  }

  /// Annealing also finds the runners-up.
  bool anneals() const { return network_.has_lane_charges() || parameters_.keep > 1; }

  /// A site search that has stalled leaves most of the time to the lanes.
  bool sites_are_due() const {
    if (!network_.has_site_choices()) return true;
    return sites_.idle_rounds() < FlowColonyTuning::kPatience ||
           iteration_ % FlowColonyTuning::kIdlePeriod == 0;
  }

  /// Returns the new best plan, if it found one.
  SitedFlows search_sites(Step& result, const Deadline& deadline) {
    const SiteSearch::Round round =
        sites_.run(iteration_, trails_.of_sites(), elite_.best_cost(), deadline);
    result.ants += round.ants;
    const double before = elite_.best_cost();
    for (const SitedFlows& plan : round.found) record(plan, deadline);
    for (const Flows* plan : sites_.plans())
      result.best_cost = std::min(result.best_cost, network_.plan_cost(*plan));
    if (elite_.best_cost() >= before) return {};
    result.best_cost = elite_.best_cost();
    return *std::ranges::min_element(round.found, {}, &SitedFlows::cost);
  }

  void take_in(const SitedFlows& plan, Random& random) {
    if (anneals() && plan.exists()) chains_.take_in(plan, random);
  }

  void start_stage(Random& random, const Deadline& deadline) {
    if (chains_.needs_new_run()) {
      chains_.start_run([&](int start) { return next_start(start, random); }, random);
    }
    chains_.start_stage(deadline.seconds_left() / iteration_seconds_, elite_.entry_cost(),
                        iteration_);
  }

  void finish_stage(Step& result, Random& random, const Deadline& deadline) {
    for (auto& [flows, on_device] : chains_.finish_stage(random, deadline)) {
      const double before = elite_.best_cost();
      const SitedFlows plan = SitedFlows::of(network_, std::move(flows));
      record(plan, deadline);
      if (on_device) result.device_gain += gain_from(before, elite_.best_cost());
      result.best_cost = std::min(result.best_cost, plan.cost);
    }
    result.best_cost = std::min(result.best_cost, chains_.least_cost());
    result.ants += chains_.size();
  }

  /// The first start keeps to the best plan. The others take one of the leading sets of sites, or
  /// without such a choice a plan that an ant builds by the trails.
  SitedFlows next_start(int start, Random& random) {
    const auto near = [&](const Flows& flows) {
      return nearest_plan(preprocessing_.linear, network_, flows);
    };
    const bool first = start == 0 && (chains_.starts() > 1 || random.below(2) == 0);
    if (!network_.has_site_choices()) {
      if (first) return {};
      const auto built = trails_.table().build(trails_.store().attraction(), random);
      return built ? near(*built) : SitedFlows();
    }
    if (first) {
      SitedFlows best = near(network_.from_solution(elite_.solutions().front()));
      if (best.exists() &&
          std::ranges::count(sites_.leaders(), best.statuses, &SitedFlows::statuses) == 0)
        record(sites_.offer(best.statuses, iteration_), {});
      return best;
    }
    const std::vector<SitedFlows>& leaders = sites_.leaders();
    if (leaders.empty()) return {};
    const double share = random.uniform();
    return leaders[static_cast<std::size_t>(share * share * static_cast<double>(leaders.size()))];
  }

  void record(const SitedFlows& plan, const Deadline& deadline) {
    if (plan.cost >= elite_.entry_cost()) return;
    if (elite_.offer(network_.to_solution(plan.flows)) && parameters_.keep > 1 &&
        *parameters_.local_search)
      offer_runners_up(format_, plan.flows, elite_, deadline);
  }

  void update_trails() {
    std::vector<const Flows*> plans = chains_.plans();
    if (plans.empty()) plans = sites_.plans();
    trails_.follow(plans);
  }

  /// Iterations differ in their work, so the cooling schedule is given their running mean.
  void note_pace(double seconds) {
    iteration_seconds_ += (seconds - iteration_seconds_) / std::min(++timed_iterations_, 8);
  }

  Preprocessing preprocessing_;
  const Network& network_;
  BasisFormat format_;
  FlowTrails trails_;
  SiteSearch sites_;
  AnnealingChains chains_;
  LaneDecomposition lanes_;
  EliteSet elite_;
  double iteration_seconds_ = 1e-9;
  int timed_iterations_ = 0;
};

}  // namespace

std::unique_ptr<Colony> make_flow_colony(std::shared_ptr<const Network> network,
                                         const Parameters& resolved, const Deadline& deadline) {
  return std::make_unique<FlowColony>(std::move(network), resolved, deadline);
}

}  // namespace atta::transport
