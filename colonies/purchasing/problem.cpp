#include "colonies/purchasing/problem.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/algorithms.hpp"
#include "colonies/core/error.hpp"
#include "colonies/core/footprint.hpp"
#include "colonies/purchasing/bounds/order_fronts.hpp"
#include "colonies/purchasing/device/device_swarm.hpp"
#include "colonies/purchasing/papers/pareto_colony.hpp"
#include "colonies/purchasing/search/plain_colony.hpp"
#include "colonies/purchasing/search/supplier_colony.hpp"

namespace atta::purchasing {
namespace {

using Method = Algorithm<std::unique_ptr<Colony>(std::shared_ptr<const Market>, const Parameters&)>;

int usual_ants(const Parameters& given) {
  using Tuning = SupplierColonyTuning;
  return given.timed ? Tuning::kAntsForEachThread * given.threads : Tuning::kAnts;
}

std::vector<Method> methods_for(const Market& market, const Parameters& given) {
  std::vector<Method> methods{{{.algorithm = "colony"}, make_plain_colony},
                              {{.algorithm = "exact"}, make_plain_colony}};
  if (!market.is_plain()) {
    methods = {{{.algorithm = "colony",
                 .ants = usual_ants(given),
                 .alpha = 1,
                 .beta = 2,
                 .persistence = 0.5,
                 .scouts = kFillTheDevice,
                 .local_search = true},
                make_supplier_colony},
               {{.algorithm = "exact"}, make_supplier_colony}};
  }
  for (const char* name : {"acs", "paco1", "paco2"}) {
    methods.push_back(
        {{.algorithm = name, .ants = 10, .alpha = 1, .beta = 2, .persistence = 0.9, .q0 = 0.5},
         make_pareto_colony});
  }
  return methods;
}

}  // namespace

PurchasingProblem::PurchasingProblem(Instance instance)
    : PurchasingProblem(checked(std::move(instance)), AlreadyChecked()) {}

PurchasingProblem::PurchasingProblem(Instance instance, AlreadyChecked /*tag*/)
    : market_(std::make_shared<const Market>(std::move(instance))) {}

Evaluation PurchasingProblem::evaluate(const Solution& solution) const {
  const Instance& instance = market_->instance();
  Evaluation result;
  if (std::ssize(solution.choices) < market_->items())
    return {0, {}, {"the plan does not cover all items"}};
  Basket basket(*market_);
  for (int item = 0; item < market_->items(); ++item) {
    const int supplier = solution.choices[item];
    if (supplier == kUnbought || market_->cost(item, supplier) >= 0) {
      basket.set(item, supplier);
      continue;
    }
    const bool known = supplier >= 0 && supplier < market_->suppliers();
    result.violations.push_back(fmt::format("'{}' does not offer '{}' in a quantity of {}",
                                            known ? instance.suppliers[supplier].name : "?",
                                            instance.products[instance.items[item].product],
                                            instance.items[item].quantity));
  }
  result.is_complete = result.violations.empty();
  for (int order = 0; order < market_->orders(); ++order) {
    if (basket.spend(order) <= market_->funds(order)) continue;
    result.violations.push_back(
        fmt::format("'{}' spends {:.2f} and has {:.2f}", instance.orders[order].name,
                    to_money(basket.spend(order)), to_money(market_->funds(order))));
  }
  result.cost = to_money(basket.outcome().spend);
  result.parts = {{"goods", to_money(basket.outcome().spend - basket.fees())},
                  {"delivery", to_money(basket.fees())}};
  return result;
}

// An order that overspends drops the items that give the least priority for their cost.
Solution PurchasingProblem::repair(const Solution& draft, const Deadline& /*deadline*/) const {
  Basket basket(*market_);
  std::vector<std::pair<double, int>> bought;
  for (int item = 0; item < std::min<int>(market_->items(), draft.choices.size()); ++item) {
    const Cents cost = market_->cost(item, draft.choices[item]);
    if (cost < 0) continue;
    basket.set(item, draft.choices[item]);
    bought.emplace_back(
        static_cast<double>(market_->priority(item)) / static_cast<double>(cost + 1), item);
  }
  std::sort(bought.begin(), bought.end());
  for (const auto& [worth, item] : bought) {
    const int order = market_->instance().items[item].order;
    if (basket.spend(order) > market_->funds(order)) basket.set(item, kUnbought);
  }
  Solution repaired{to_money(basket.outcome().spend), basket.plan()};
  // A front goes along as it is, since reading it adapts it.
  if (std::ssize(draft.choices) > market_->items())
    repaired.choices.insert(repaired.choices.end(), draft.choices.begin() + market_->items(),
                            draft.choices.end());
  return repaired;
}

Parameters PurchasingProblem::resolve(Parameters parameters) const {
  constexpr double kMostCells = 5e7;
  const Method method = find_algorithm(methods_for(*market_, parameters), parameters, kind());
  const double rows = market_->items() + kBands * market_->orders();
  if (method.make == make_supplier_colony &&
      (market_->largest_order() > kMaxItemsInAnOrder || rows * market_->suppliers() > kMostCells ||
       market_->orders() > 5000)) {
    throw InputError(
        fmt::format("with priorities or fees there may be 5000 orders of {} items, and (items + 8 "
                    "× orders) × suppliers may be {:g}",
                    kMaxItemsInAnOrder, kMostCells));
  }
  const double plan = 256 + 16.0 * (market_->items() + market_->orders());
  // Such an ant leaves a bit for each supplier, and two sets are enumerated beside it.
  const double order_plans = 256 + 32.0 * market_->largest_order() + market_->suppliers() / 8.0;
  return within_memory(with_defaults(std::move(parameters), method.defaults), method.defaults,
                       {method.make == make_supplier_colony ? order_plans : plan, 0, plan});
}

std::size_t PurchasingProblem::device_bytes(const Parameters& resolved) const {
  return SwarmSize::of(*market_, resolved).bytes;
}

std::vector<Problem::DeviceCheck> PurchasingProblem::device_checks(
    const Parameters& resolved) const {
  if (!resolved.scouts) return {};
  return {check_ants};
}

std::unique_ptr<Colony> PurchasingProblem::make_colony(const Parameters& parameters,
                                                       const Deadline& /*deadline*/) const {
  return find_algorithm(methods_for(*market_, parameters), parameters, kind())
      .make(market_, resolve(parameters));
}

std::optional<std::vector<Solution>> PurchasingProblem::merge(const std::vector<Solution>& found,
                                                              int keep) const {
  if (found.empty()) return found;
  Front front = Front::from_solution(*market_, found.front());
  for (const Solution& other : found) {
    if (other != found.front())
      front = Front::merged(*market_, front, Front::from_solution(*market_, other));
  }
  std::vector<Solution> plans;
  for (const int point : front.ranked(*market_)) {
    if (std::ssize(plans) == keep) break;
    plans.push_back(
        {to_money(front.points()[point].outcome.spend),
         plans.empty() ? front.to_solution(*market_).choices : front.plan(*market_, point)});
  }
  return plans;
}

}  // namespace atta::purchasing
