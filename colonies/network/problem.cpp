#include "colonies/network/problem.hpp"

#include "colonies/core/algorithms.hpp"
#include "colonies/core/footprint.hpp"
#include "colonies/network/device/device_pricer.hpp"
#include "colonies/network/model/audit.hpp"
#include "colonies/network/model/program.hpp"
#include "colonies/network/search/as_distribution.hpp"
#include "colonies/network/search/bundled_colony.hpp"
#include "colonies/network/search/network_colony.hpp"
#include "colonies/network/search/repair.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

NetworkProblem::NetworkProblem(Instance instance)
    : NetworkProblem(checked(std::move(instance)), AlreadyChecked()) {}

NetworkProblem::NetworkProblem(Instance instance, AlreadyChecked /*tag*/)
    : network_(std::make_shared<const Network>(std::move(instance))),
      distribution_(AsDistribution::of(network_)) {
  const ProgramSize size(*network_);
  if (size.flows > BundlingTuning::kLeastFlows) bundled_ = with_bundles(*network_);
  (bundled_ ? ProgramSize(*bundled_) : size).check();
}

Evaluation NetworkProblem::evaluate(const Solution& solution) const {
  return audit(*network_, decode(solution.choices));
}

Solution NetworkProblem::repair(const Solution& draft, const Deadline& deadline) const {
  const Plan plan = decode(draft.choices);
  Solution kept = to_solution(*network_, plan);
  Solution mended =
      repair_plan(ProgramSize(*network_).fits() ? network_ : bundled_, plan, deadline);
  return mended.cost < kept.cost ? mended : kept;
}

Parameters NetworkProblem::resolve(Parameters parameters) const {
  const Parameters defaults{.algorithm = "colony",
                            .ants = parameters.timed ? 3 * parameters.threads : 4,
                            .alpha = 1,
                            .beta = 3,
                            .persistence = 0.7,
                            .candidates = 16,
                            .population = 2,
                            .scouts = kFillTheDevice,
                            .local_search = true};
  if (parameters.algorithm != defaults.algorithm)
    refuse_algorithm(parameters.algorithm, kind(), {defaults.algorithm});
  if (distribution_) return distribution_->problem().resolve(std::move(parameters));
  const double plan =
      1024 + 64.0 * static_cast<double>(network_->needs().size() + network_->cells());
  return within_memory(with_defaults(std::move(parameters), defaults), defaults,
                       {2 * plan, plan, plan});
}

std::size_t NetworkProblem::device_bytes(const Parameters& resolved) const {
  if (distribution_) return distribution_->problem().device_bytes(resolved);
  // For one warp of ants. A batch that does not fit goes in parts.
  return std::size_t{32} * 200 * (network_->needs().size() + network_->cells());
}

std::vector<Problem::DeviceCheck> NetworkProblem::device_checks(const Parameters& resolved) const {
  if (distribution_) return distribution_->problem().device_checks(resolved);
  const bool has_a_choice =
      std::ranges::count(network_->tier().sites, Status::kFree, &Tier::Site::status) > 0;
  return resolved.scouts && has_a_choice ? std::vector{check_pricer} : std::vector<DeviceCheck>();
}

std::unique_ptr<Colony> NetworkProblem::make_colony(const Parameters& parameters,
                                                    const Deadline& deadline) const {
  const Parameters resolved = resolve(parameters);
  if (distribution_) return make_distribution_colony(distribution_, resolved, deadline);
  return bundled_ ? make_bundled_colony(network_, bundled_, resolved, deadline)
                  : make_network_colony(network_, resolved, deadline);
}

std::vector<Problem::Easing> NetworkProblem::easings() const {
  std::vector<Easing> result;
  const auto add = [&](bool is_in_use, std::string change, std::function<void(Instance&)> ease) {
    if (!is_in_use) return;
    result.push_back({std::move(change), [this, ease = std::move(ease)] {
                        Instance eased = instance();
                        ease(eased);
                        return std::make_unique<NetworkProblem>(std::move(eased), AlreadyChecked());
                      }});
  };
  const Instance& all = instance();
  for (const std::string& rule : all.rules.in_use())
    add(true, "without " + rule, [rule](Instance& own) { own.rules = own.rules.without(rule); });
  add(!all.services.empty(), "without the service rules",
      [](Instance& own) { own.services.clear(); });
  add(!all.limits.empty(), "without the limits", [](Instance& own) { own.limits.clear(); });
  add(std::ranges::any_of(all.customers,
                          [](const Customer& own) { return own.sourcing != Sourcing::kSplit; }),
      "if demand may be split", [](Instance& own) {
        for (Customer& customer : own.customers) customer.sourcing = Sourcing::kSplit;
      });
  add(std::ranges::any_of(all.lanes, [](const LaneRule& own) { return own.min_flow > 0; }),
      "without min_flow", [](Instance& own) {
        for (LaneRule& lane : own.lanes) lane.min_flow = 0;
      });
  return result;
}

}  // namespace atta::network
