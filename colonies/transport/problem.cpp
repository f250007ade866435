#include "colonies/transport/problem.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/algorithms.hpp"
#include "colonies/core/error.hpp"
#include "colonies/core/footprint.hpp"
#include "colonies/transport/device/device_chains.hpp"
#include "colonies/transport/model/audit.hpp"
#include "colonies/transport/papers/panicker.hpp"
#include "colonies/transport/search/flow_colony.hpp"
#include "colonies/transport/search/repair.hpp"

namespace atta::transport {
namespace {

using Method = Algorithm<std::unique_ptr<Colony>(std::shared_ptr<const Network>, const Parameters&,
                                                 const Deadline&)>;

std::vector<Method> methods_for(const Network& network, const Parameters& given) {
  // Without sites to choose, the ants are the annealing chains.
  const bool sites = network.has_site_choices();
  const int threads = given.timed ? std::max(2, given.threads) : 2;
  return {{{.algorithm = "colony",
            .ants = (sites ? 8 : 1) * threads,
            .alpha = 1,
            .beta = 1.5,
            .persistence = 0.9,
            .candidates = 32,
            .population = sites ? std::optional(2) : std::nullopt,
            .scouts = kFillTheDevice,
            .local_search = true},
           make_flow_colony},
          {{.algorithm = "panicker", .ants = 100, .alpha = 2, .beta = 5, .persistence = 0.9},
           make_panicker_colony}};
}

}  // namespace

TransportProblem::TransportProblem(Instance instance)
    : TransportProblem(checked(std::move(instance)), AlreadyChecked()) {}

TransportProblem::TransportProblem(Instance instance, AlreadyChecked /*tag*/) {
  if (std::ssize(instance.lanes) > kMaxLanes)
    throw InputError(
        fmt::format("{} lanes; there may be at most {}", instance.lanes.size(), kMaxLanes));
  network_ = std::make_shared<const Network>(std::make_shared<const Instance>(std::move(instance)));
}

Evaluation TransportProblem::evaluate(const Solution& solution) const {
  return audit(instance(), solution.choices);
}

Solution TransportProblem::repair(const Solution& draft, const Deadline& deadline) const {
  std::vector<Shipment> shipments = decode(draft.choices);
  std::erase_if(shipments,
                [&](const Shipment& own) { return own.lane < 0 || own.lane >= network_->lanes(); });
  const Solution kept = to_solution(instance(), std::move(shipments));
  const SitedFlows mended = repair_flows(network_, network_->from_solution(kept), deadline);
  return mended.cost < kept.cost ? network_->to_solution(mended.flows) : kept;
}

Parameters TransportProblem::resolve(Parameters parameters) const {
  const Method method = find_algorithm(methods_for(*network_, parameters), parameters, kind());
  if (method.make != make_flow_colony) {
    std::vector<std::string> others;
    if (!network_->limited_lanes().empty()) others.emplace_back("a lane's capacity");
    if (network_->first_unmet_arc() < std::ssize(network_->arcs()))
      others.emplace_back("unmet_cost");
    instance().rules.refuse_for(parameters.algorithm, others);
  }
  const double plan = 512 + 48.0 * instance().size();
  // An individual has its own lists of lanes, and a network simplex.
  const double individual = 2 * plan + 128.0 * network_->lanes();
  const bool ants_are_chains = method.make == make_flow_colony && !network_->has_site_choices();
  const double chain = 4 * plan + 0.25 * static_cast<double>(network_->limited_lanes().size());
  return within_memory(with_defaults(std::move(parameters), method.defaults), method.defaults,
                       {ants_are_chains ? chain : plan, individual, plan});
}

std::size_t TransportProblem::device_bytes(const Parameters& resolved) const {
  return DeviceChains::bytes_for(*network_, resolved);
}

std::vector<Problem::DeviceCheck> TransportProblem::device_checks(
    const Parameters& resolved) const {
  if (!resolved.scouts) return {};
  return {check_chains};
}

std::unique_ptr<Colony> TransportProblem::make_colony(const Parameters& parameters,
                                                      const Deadline& deadline) const {
  return find_algorithm(methods_for(*network_, parameters), parameters, kind())
      .make(network_, resolve(parameters), deadline.portion(kShareForBound));
}

std::vector<Problem::Easing> TransportProblem::easings() const {
  std::vector<Easing> result;
  const auto add = [&](std::string change, std::function<void(Instance&)> ease) {
    result.push_back({std::move(change), [this, ease = std::move(ease)] {
                        Instance eased = instance();
                        ease(eased);
                        return std::make_unique<TransportProblem>(std::move(eased),
                                                                  AlreadyChecked());
                      }});
  };
  for (const std::string& rule : instance().rules.in_use())
    add("without " + rule, [rule](Instance& own) { own.rules = own.rules.without(rule); });
  if (!network_->limited_lanes().empty())
    add("without the lanes' capacity", [](Instance& own) { own.lane_capacities.clear(); });
  return result;
}

}  // namespace atta::transport
