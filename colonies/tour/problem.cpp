#include "colonies/tour/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "colonies/core/algorithms.hpp"
#include "colonies/core/error.hpp"
#include "colonies/core/footprint.hpp"
#include "colonies/tour/device/device_parts.hpp"
#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/device/self_check.hpp"
#include "colonies/tour/model/audit.hpp"
#include "colonies/tour/moves/repair.hpp"
#include "colonies/tour/papers/ant_systems.hpp"
#include "colonies/tour/search/duplicates.hpp"
#include "colonies/tour/search/memetic_colony.hpp"
#include "colonies/tour/search/reduced_colony.hpp"

namespace atta::tour {
namespace {

using Method =
    Algorithm<std::unique_ptr<Colony>(std::shared_ptr<const Preprocessing>, const Parameters&)>;

std::vector<Method> methods_for(int n, const Parameters& given) {
  constexpr int kLargestWithFullRows = 2000;
  const int threads = given.timed ? given.threads : 1;
  std::vector<Method> methods{
      {{.algorithm = "colony",
        .ants = std::clamp(std::min(n / 300, 8 + n / 2000), 4, 1000),
        .persistence = 0.5,
        .candidates = 8,
        .population = std::max(16, std::min(threads, MemeticTuning::largest_population(n))),
        .scouts = kFillTheDevice,
        .local_search = true},
       make_memetic_colony},
      {{.algorithm = "as",
        .ants = n,
        .persistence = 0.5,
        .candidates = n <= kLargestWithFullRows ? 0 : 20,
        .local_search = false},
       make_ant_system},
      {{.algorithm = "mmas",
        .ants = 25,
        .persistence = given.local_search.value_or(false) ? 0.8 : 0.98,
        .candidates = 20,
        .local_search = false},
       make_ant_system},
      {{.algorithm = "acs",
        .ants = 10,
        .persistence = 0.9,
        .q0 = 0.9,
        .candidates = 20,
        .local_search = false},
       make_ant_system}};
  for (Method& method : methods) {
    method.defaults.alpha = 1;
    method.defaults.beta = 2;
    method.defaults.selection = Selection::kRoulette;
  }
  return methods;
}

/// Each arc also serves backwards, where there is none.
Instance both_ways(const Instance& instance) {
  const int n = instance.size();
  std::vector<double> costs = instance.matrix();
  for (int from = 0; from < n; ++from) {
    for (int to = 0; to < n; ++to) {
      if (instance.link_cost(from, to) == kInfinity)
        costs[static_cast<std::size_t>(from) * n + to] = instance.link_cost(to, from);
    }
  }
  return {instance.nodes(), std::move(costs)};
}

}  // namespace

TourProblem::TourProblem(Instance instance) : TourProblem(std::move(instance), {}) {}

TourProblem::TourProblem(Instance instance, Rules rules)
    : reduction_(std::make_shared<const Reduction>(
          std::make_shared<const Instance>(std::move(instance)), std::move(rules))) {}

Evaluation TourProblem::evaluate(const Solution& solution) const {
  Evaluation result = audit(*reduction_, solution.choices);
  result.is_complete = result.violations.empty();
  return result;
}

Solution TourProblem::repair(const Solution& draft, const Deadline& deadline) const {
  if (!rules().any()) return repair_tour(instance(), draft.choices, deadline);
  const Solution tour =
      repair_tour(*reduction_->searched(), reduction_->lift(draft.choices), deadline);
  return tour.cost < kInfinity ? reduction_->project(tour.choices) : Solution();
}

Parameters TourProblem::resolve(Parameters parameters) const {
  const int n = reduction_->searched()->size();
  const Parameters defaults =
      find_algorithm(methods_for(n, parameters), parameters, kind()).defaults;
  const double tour = 256 + 16.0 * n;
  parameters = within_memory(with_defaults(parameters, defaults), defaults, {0, tour, tour});
  const std::int64_t width = *parameters.candidates == 0 ? n : std::min(*parameters.candidates, n);
  constexpr std::int64_t kMaxTrails = std::int64_t{kMaxMatrixNodes} * kMaxMatrixNodes;
  if (width * n > kMaxTrails) {
    throw InputError(fmt::format("{} nodes take from 1 to {} candidates; more need too much memory",
                                 n, kMaxTrails / n));
  }
  return parameters;
}

std::size_t TourProblem::device_bytes(const Parameters& resolved) const {
  const std::size_t n = reduction_->searched()->size();
  const std::size_t lengths =
      !reduction_->searched()->geometry() || n <= kMostTabulatedPoints ? 8 * n * n : 0;
  const std::size_t lists_and_nodes = 256 * n + (2 << 20);
  if (resolved.scouts) return lengths + lists_and_nodes + DeviceParts::bytes_for(n, resolved);
  const std::size_t listed = std::min<std::size_t>(*resolved.candidates, n);
  const std::size_t width = *resolved.candidates == 0 ? n : listed;
  const std::size_t stride =
      width + (listed > 0 && listed <= ChoiceTable::kShortRow ? ChoiceTable::kShortBlock
                                                              : ChoiceTable::kLongBlock);
  const std::size_t seats = device_seats(reduction_->searched()->size(), resolved);
  const std::size_t trails = n * (stride * 24 + listed * 8);
  return trails + lengths + seats * (13 * n + 1024) + lists_and_nodes;
}

std::vector<Problem::DeviceCheck> TourProblem::device_checks(const Parameters& resolved) const {
  const Instance& searched = *reduction_->searched();
  const bool computed = searched.geometry() && searched.size() > kMostTabulatedPoints;
  if (resolved.scouts) return {computed ? check_parts_by_formula : check_parts};
  if (computed) return {check_ants, check_ants_by_formula};
  return {check_ants};
}

std::unique_ptr<Colony> TourProblem::make_colony(const Parameters& parameters,
                                                 const Deadline& deadline) const {
  const Parameters resolved = resolve(parameters);
  const Method method =
      find_algorithm(methods_for(reduction_->searched()->size(), resolved), resolved, kind());
  const auto make = [&](std::shared_ptr<const Instance> instance) {
    return method.make(std::make_shared<const Preprocessing>(std::move(instance), resolved.threads,
                                                             deadline.portion(kShareForBound)),
                       resolved);
  };
  // The runners-up of a tour with duplicates are its duplicates in other orders.
  const auto& searched = reduction_->searched();
  auto colony =
      resolved.keep == 1 ? make_colony_without_duplicates(searched, make) : make(searched);
  return rules().any() ? make_reduced_colony(reduction_, std::move(colony)) : std::move(colony);
}

std::vector<Problem::Easing> TourProblem::easings() const {
  constexpr int kMostNodes = 2000;  // within the limit of revisit, whatever the arcs
  if (!instance().has_forbidden_arcs() || instance().size() > kMostNodes ||
      std::ranges::min(instance().matrix()) < 0)
    return {};
  std::vector<Easing> result;
  const auto add = [&](std::string change, bool two_way, bool revisit) {
    result.push_back({std::move(change), [this, two_way, revisit] {
                        Rules eased = rules();
                        eased.revisit = revisit;
                        return std::make_unique<TourProblem>(
                            two_way ? both_ways(instance())
                                    : Instance(instance().nodes(), instance().matrix()),
                            eased);
                      }});
  };
  if (!instance().symmetric())
    add("if arcs serve both ways (two_way = true)", true, rules().revisit);
  if (!rules().revisit) add("if nodes may be passed again (revisit = true)", false, true);
  return result;
}

}  // namespace atta::tour
