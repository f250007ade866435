#include "colonies/network/search/bundled_colony.hpp"

#include <mutex>
#include <numeric>

#include "colonies/core/mapped_colony.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/network/model/audit.hpp"
#include "colonies/network/model/orders.hpp"
#include "colonies/network/search/network_colony.hpp"
#include "colonies/network/search/site_ant.hpp"
#include "colonies/network/siting.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

/// Of serving each order by its cheapest way, with all sites open and no limits.
double cost_of_cheapest_ways(const Network& network, const Simplification& simplification = {}) {
  const Program program = formulate(network, simplification);
  std::vector<Status> statuses;
  for (const Tier::Site& site : network.tier().sites)
    statuses.push_back(site.status == Status::kClosed ? Status::kClosed : Status::kOpen);
  std::vector<double> prices(program.rows.size());
  Lagrangian ways;
  ways.evaluate(program, statuses, prices);
  return std::reduce(ways.least_costs.begin(), ways.least_costs.end());
}

/// Where one source costs much more, as if no site has all products, each product gets its own.
/// Failing that, the demands stay apart. Each is taken only if it is small enough.
std::shared_ptr<const Network> coarsest_that_suits(const std::shared_ptr<const Network>& network,
                                                   const std::shared_ptr<const Network>& bundled) {
  const double most = (1 + BundlingTuning::kMostLoss) *
                      cost_of_cheapest_ways(*network, {.has_divisible_bundles = true});
  if (cost_of_cheapest_ways(*bundled) <= most) return bundled;
  const auto by_product = with_bundles(*network, Sourcing::kProduct);
  if (!ProgramSize(*by_product).fits()) return bundled;
  return cost_of_cheapest_ways(*by_product) > most && ProgramSize(*network).fits() ? network
                                                                                   : by_product;
}

/// By lane: whether the plan uses it, or with these sites it nearly pays for some need.
std::vector<bool> lanes_that_matter(const Preprocessing& divided, const Plan& plan,
                                    const OpenFlags& open, const Deadline& deadline) {
  Branch set = divided.root;
  for (std::size_t site = 0; site < open.size(); ++site)
    set.statuses[site] = open[site] != 0 ? Status::kOpen : Status::kClosed;
  Relaxation relaxation(divided.program);
  relaxation.ascend(set,
                    {kInfinity, BundlingTuning::kEvaluations, BundlingTuning::kEvaluations / 3,
                     SiteAntTuning::kLastTemperature},
                    deadline);
  std::vector<bool> matters(divided.network->lanes().size());
  for (std::size_t arc = 0; arc < relaxation.regrets().size(); ++arc) {
    const Column& own = divided.program.columns[arc];
    if (own.lane >= 0 &&
        relaxation.regrets()[arc] <=
            (own.kind == Column::kBundle ? BundlingTuning::kMargin * divided.unit_cost : kInfinity))
      matters[own.lane] = true;
  }
  for (const Flow& flow : plan.flows) matters[flow.lane] = true;
  return matters;
}

class BundledColony final : public MappedColony {
 public:
  BundledColony(std::shared_ptr<const Network> network, std::shared_ptr<const Network> bundled,
                const Parameters& resolved, const Deadline& deadline)
      : network_(std::move(network)) {
    elite_ = EliteSet(resolved.keep);
    std::once_flag bounded;
    const auto prepare = [&](int /*task*/, int thread) {
      // Only thread 0 may use the device.
      if (thread == 0 && !inner_) inner_ = make_network_colony(bundled, resolved, deadline);
      std::call_once(bounded, [&] {
        divided_.emplace(network_, deadline.portion(ColonyTuning::kShareForBound),
                         Simplification{.has_divisible_bundles = true});
      });
    };
    parallel_for(resolved.threads, resolved.threads, prepare);
    prepare(0, 0);
  }

  Step step(const Deadline& deadline) override {
    const double spare = deadline.seconds_left() - BundlingTuning::kReserve * seconds_to_split_;
    const Step result = step_inner(spare > 0 ? deadline.within(spare) : deadline, 0);
    const double found = inner_->elite().best_cost();
    if (std::exchange(cost_seen_, found) == found || deadline.expired()) return result;
    if (found == kInfinity) {
      do_without_bundles(deadline);
    } else if (const Plan plan = decode(inner_->elite().solutions().front().choices);
               found <= elite_.best_cost() ||
               plan.open != decode(elite_.solutions().front().choices).open) {
      split(plan, deadline);
    }
    return result;
  }

  /// That bundles have no plan proves nothing.
  Bound bound() const override {
    if (divided_->root.bound >= divided_->ceiling && inner_->bound().infeasible())
      return inner_->bound();
    return {std::min({divided_->root.bound, divided_->ceiling, elite_.best_cost()})};
  }

 private:
  /// For sites so full that whole bundles do not fit: those of a dive, or else all that may open.
  void do_without_bundles(const Deadline& deadline) {
    const Dive dive{.start = divided_->root,
                    .trails = std::vector<double>(network_->sites(), 1),
                    .urgent = true};
    Random random;
    std::vector<Status> set =
        SiteAnt(*divided_)
            .dive(dive, {}, random, deadline.portion(SiteAntTuning::kShareForAFirstSet))
            .value_or(dive.start)
            .statuses;
    for (const bool opens_all : {false, true}) {
      Plan sites;
      for (int site = 0; site < network_->sites(); ++site) {
        if (opens_all && dive.start.statuses[site] == Status::kFree)
          divided_->try_to_open(set, site);
        if (set[site] == Status::kOpen) sites.open.push_back(site);
      }
      if (elite_.solutions().empty()) split(sites, deadline);
    }
  }

  void split(const Plan& plan, const Deadline& deadline) {
    const Stopwatch watch;
    OpenFlags open(network_->sites());
    for (const int site : plan.open) open[site] = 1;
    Simplification simplification{
        .is_listed = lanes_that_matter(*divided_, plan, open, deadline.portion(0.15))};
    const Preprocessing fixed(std::make_shared<const Network>(with_fixed_sites(*network_, open)),
                              deadline.portion(0.3), simplification);
    Branch set = fixed.root;
    Random random;
    const Valuation found =
        SiteAnt(fixed).make_plan(set, random, {{}, {}}, deadline.seconds_left() / 10, deadline);
    if (found.cost < kInfinity)
      elite_.offer(to_solution(*network_, to_plan(*network_, fixed.program, found)));
    seconds_to_split_ = watch.seconds();
  }

  std::optional<Solution> to_inner(const Solution& solution) const override { return solution; }
  bool keep(const Solution& solution) override {
    return elite_.offer(to_solution(*network_, decode(solution.choices)));
  }
  void collect() override {
    for (const Solution& solution : inner_->elite().solutions()) elite_.offer(solution);
  }

  std::shared_ptr<const Network> network_;
  std::optional<Preprocessing> divided_;
  double cost_seen_ = -1;  ///< of the inner colony's best plan
  double seconds_to_split_ = 0;
};

}  // namespace

std::shared_ptr<const Network> with_bundles(const Network& network, Sourcing sourcing) {
  Instance instance = network.instance();
  bool has_changed = false;
  for (int customer = 0; customer < std::ssize(instance.customers); ++customer) {
    if (!can_be_bundled(network, customer)) continue;
    double room = 0;
    for (const int lane : network.lanes().into(network.sites() + customer)) {
      if (network.lanes().exists(lane))
        room = std::max(room, instance.sites[network.lanes()[lane].from].capacity);
    }
    const auto needs = network.needs_of(customer);
    if (peak_load(network, std::span(network.needs()).subspan(needs.front(), needs.size())) >
        BundlingTuning::kMostOfASite * room)
      continue;
    instance.customers[customer].sourcing = sourcing;
    has_changed = true;
  }
  return has_changed ? std::make_shared<const Network>(std::move(instance)) : nullptr;
}

std::unique_ptr<Colony> make_bundled_colony(std::shared_ptr<const Network> network,
                                            std::shared_ptr<const Network> bundled,
                                            const Parameters& resolved, const Deadline& deadline) {
  bundled = coarsest_that_suits(network, bundled);
  if (bundled == network) return make_network_colony(std::move(network), resolved, deadline);
  return std::make_unique<BundledColony>(std::move(network), std::move(bundled), resolved,
                                         deadline);
}

}  // namespace atta::network
