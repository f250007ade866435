#include "colonies/sites/problem.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/algorithms.hpp"
#include "colonies/core/error.hpp"
#include "colonies/core/footprint.hpp"
#include "colonies/sites/bounds/bin_packing.hpp"
#include "colonies/sites/bounds/count_disjunction.hpp"
#include "colonies/sites/device/device_regions.hpp"
#include "colonies/sites/model/audit.hpp"
#include "colonies/sites/model/split.hpp"
#include "colonies/sites/papers/cabrera.hpp"
#include "colonies/sites/papers/kumweang.hpp"
#include "colonies/sites/search/lns_colony.hpp"
#include "colonies/sites/search/repair.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/siting/idle_sites.hpp"

namespace atta::sites {
namespace {

using Method = Algorithm<std::unique_ptr<Colony>(Preprocessing, const Parameters&)>;

std::vector<Method> methods_for(const Network& network, const Parameters& given) {
  // Building a plan takes time in proportion to the lanes.
  const int population = std::clamp(static_cast<int>(2'000'000 / network.lane_costs.size()), 1, 4);
  // Beside a device the host's iterations are short, since the device waits for their end.
  const int usual = network.stocked ? 16 : 32;
  const int ants = !given.timed        ? usual
                   : given.on_device() ? given.threads
                                       : std::max(usual, given.threads);
  const Method colony{{.algorithm = "colony",
                       .ants = ants,
                       .alpha = 1,
                       .beta = 2,
                       .persistence = 0.8,
                       .candidates = 16,
                       .population = population,
                       .scouts = kFillTheDevice,
                       .local_search = true},
                      make_lns_colony};
  const Method exact{{.algorithm = "exact"}, make_exact_colony};
  if (network.stocked) {
    return {colony,
            {{.algorithm = "tabu", .ants = 100}, inventory::make_tabu_search},
            {{.algorithm = "tabu-open", .ants = 100}, inventory::make_tabu_search},
            {{.algorithm = "pso", .population = 30}, inventory::make_particle_swarm},
            exact};
  }
  return {colony,
          {{.algorithm = "kumweang", .ants = 100, .persistence = 0.9, .q0 = 0.1},
           location::make_kumweang_colony},
          {{.algorithm = "greedy-capacity"}, location::make_greedy_rule},
          {{.algorithm = "greedy-fixed"}, location::make_greedy_rule},
          {{.algorithm = "greedy-ratio"}, location::make_greedy_rule},
          exact};
}

}  // namespace

SiteProblem::SiteProblem(Instance instance)
    : SiteProblem(checked(std::move(instance)), AlreadyChecked()) {}

SiteProblem::SiteProblem(Instance instance, AlreadyChecked /*tag*/)
    : instance_(std::move(instance)) {
  instance_.merge_statuses();
  network_ = std::make_shared<const Network>(instance_.network());
  if (instance_.sourcing == Sourcing::kSingle) return;
  if (instance_.service) throw InputError("inventory-location has single sourcing only");
  split_ = std::make_shared<const transport::TransportProblem>(
      as_distribution(instance_, *network_), AlreadyChecked());
}

Evaluation SiteProblem::evaluate(const Solution& solution) const {
  if (!split_) return audit(instance_, *network_, solution.choices);
  Evaluation result = split_->evaluate(solution);
  const auto part = [given = result.parts](const std::string& name) {
    const auto found = std::ranges::find(given, name, &CostPart::name);
    return found != given.end() ? found->cost : 0;
  };
  result.parts = {{"fixed", part("opening")},
                  {"transport", part("transport") + part("fixed_charges")},
                  {"penalty", part("unmet")}};
  if (instance_.rules.has_handling_costs()) result.parts.push_back({"handling", part("handling")});
  return result;
}

Solution SiteProblem::repair(const Solution& draft, const Deadline& deadline) const {
  if (split_) return split_->repair(draft, deadline);
  const auto assignment = StatedChoices(draft.choices).decisions;
  return repair_plan(instance_, *network_, {assignment.begin(), assignment.end()}, deadline);
}

Parameters SiteProblem::resolve(Parameters parameters) const {
  const Method method = find_algorithm(methods_for(*network_, parameters), parameters, kind());
  if (split_ && method.make == make_lns_colony) return split_->resolve(std::move(parameters));
  if (split_) {
    throw InputError(
        fmt::format("the algorithm '{}' cannot honour split sourcing; the default, 'colony', can",
                    parameters.algorithm));
  }
  if (method.make != make_lns_colony && method.make != make_exact_colony)
    instance_.rules.refuse_for(parameters.algorithm);
  const double plan = 256 + 16.0 * (network_->customer_count() + std::ssize(network_->sites));
  const bool keeps_ants = method.make == make_lns_colony;
  return within_memory(with_defaults(std::move(parameters), method.defaults), method.defaults,
                       {keeps_ants ? plan : 0, 2 * plan, plan});
}

std::size_t SiteProblem::device_bytes(const Parameters& resolved) const {
  if (split_) return split_->device_bytes(resolved);
  return DeviceRegions::bytes_for(*network_, *resolved.population + 1, *resolved.scouts);
}

std::vector<Problem::DeviceCheck> SiteProblem::device_checks(const Parameters& resolved) const {
  if (!resolved.scouts) return {};
  return split_ ? split_->device_checks(resolved) : std::vector<DeviceCheck>{check_regions};
}

std::unique_ptr<Colony> SiteProblem::make_colony(const Parameters& parameters,
                                                 const Deadline& deadline) const {
  const Parameters resolved = resolve(parameters);
  if (split_) return split_->make_colony(resolved, deadline);
  Preprocessing preprocessing{{}, network_, find_shortage(instance_, *network_)};
  if (!preprocessing.infeasibility.empty())
    return make_exact_colony(std::move(preprocessing), resolved);
  const Deadline bounding = deadline.portion(kShareForBound);
  const Stopwatch root_watch;
  preprocessing = Preprocessing::of(network_, resolved.threads, bounding);
  preprocessing.refine(resolved.threads, bounding);
  if (network_->stocked &&
      bounding.seconds_left() > CountTuning::kTimeNeeded * root_watch.seconds()) {
    preprocessing.fewest_sites =
        fewest_sites(*network_, preprocessing.mean_count(), resolved.threads, bounding);
    preprocessing.root.bound = bound_by_count(*network_, preprocessing, resolved.threads, bounding);
  }
  return find_algorithm(methods_for(*network_, resolved), resolved, kind())
      .make(std::move(preprocessing), resolved);
}

std::vector<Problem::Easing> SiteProblem::easings() const {
  if (split_) return split_->easings();
  std::vector<Easing> result;
  for (const std::string& rule : instance_.rules.in_use()) {
    result.push_back({"without " + rule, [this, rule] {
                        Instance eased = instance_;
                        eased.rules = eased.rules.without(rule);
                        for (Site& site : eased.sites) site.status = Status::kFree;
                        return std::make_unique<SiteProblem>(std::move(eased), AlreadyChecked());
                      }});
  }
  if (!instance_.service && std::ssize(network_->lane_costs) <= transport::kMaxLanes) {
    result.push_back({R"(if demand may be split (sourcing = "split"))", [this] {
                        Instance eased = instance_;
                        eased.sourcing = Sourcing::kSplit;
                        eased.tariff.truck_capacity.reset();  // it changes only the cost
                        return std::make_unique<SiteProblem>(std::move(eased), AlreadyChecked());
                      }});
  }
  return result;
}

}  // namespace atta::sites
