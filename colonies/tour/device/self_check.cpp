#include "colonies/tour/device/self_check.hpp"

#include <numeric>

#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/model/generator.hpp"
#include "colonies/tour/problem.hpp"
#include "colonies/tour/search/part_search.hpp"

namespace atta::tour {
namespace {

constexpr int kCheckedNodes = 40;

std::unique_ptr<Colony> brief_search(const TourProblem& problem, Backend backend, int candidates,
                                     bool local_search) {
  const Parameters parameters{.algorithm = "as",
                              .ants = 5,
                              .candidates = candidates,
                              .local_search = local_search,
                              .backend = backend};
  auto colony = problem.make_colony(parameters, Deadline({}, 0));
  for (int iteration = 0; iteration < 2; ++iteration) colony->step({});
  return colony;
}

/// A small instance with trails that are all alike, and a tour in the order of the nodes.
struct BlindTrial {
  explicit BlindTrial(int nodes)
      : preprocessing(std::make_shared<const Instance>(generate(nodes, Heterogeneity::kLow, 1)), 1,
                      Deadline({}, 0)),
        attraction(
            Trails(ChoiceTable::listed(nodes, nodes, preprocessing.candidate_lists().width(),
                                       preprocessing.candidate_lists().all()),
                   1),
            [](int /*from*/, int /*to*/) { return 1.0; }, 1, 1, 1) {
    std::vector<int> order(nodes);
    std::iota(order.begin(), order.end(), 0);
    unsorted = Tour(std::move(order), preprocessing.metric());
  }

  Preprocessing preprocessing;
  Attraction attraction;
  Tour unsorted;
  Parameters parameters{
      .ants = 1, .scouts = 1, .selection = Selection::kRoulette, .local_search = true};
};

/// The host's and the device's, after one ant each.
std::pair<Tour, Tour> reworked_tours(const BlindTrial& trial) {
  PartSearch search(trial.preprocessing, trial.attraction, trial.parameters);
  std::pair tours(trial.unsorted, trial.unsorted);
  search.send(std::array{&tours.second}, {});
  search.run_on_host(std::array{&tours.first}, 1, {}, {});
  search.collect(std::array{&tours.second}, {});
  return tours;
}

}  // namespace

bool check_ants() {
  const TourProblem problem(generate(kCheckedNodes, Heterogeneity::kLow, 1));
  for (const int candidates : {0, 10}) {
    const auto host = brief_search(problem, Backend::kCpu, candidates, false);
    const auto device = brief_search(problem, Backend::kCuda, candidates, false);
    if (host->elite().solutions() != device->elite().solutions()) return false;
    if (host->trail_shares() != device->trail_shares()) return false;
  }
  return brief_search(problem, Backend::kCuda, 10, true)->elite().best_cost() <
         brief_search(problem, Backend::kCpu, 10, false)->elite().best_cost();
}

bool check_ants_by_formula() {
  const BlindTrial trial(kMostTabulatedPoints + 1);
  const auto swarm =
      make_device_swarm({trial.preprocessing, trial.parameters, trial.attraction, {}});
  return swarm->construct({}, {}).best.front().length < trial.unsorted.length() / 2;
}

bool check_parts() {
  const auto [host, device] = reworked_tours(BlindTrial(kCheckedNodes));
  return host.order() == device.order();
}

// The last bits of a GPU's logarithms and cosines may differ, and with them the ant's path.
bool check_parts_by_formula() {
  const BlindTrial trial(kMostTabulatedPoints + 1);
  const auto [host, device] = reworked_tours(trial);
  return 2 * (trial.unsorted.length() - device.length()) > trial.unsorted.length() - host.length();
}

}  // namespace atta::tour
