#include "colonies/tour/search/candidate_table.hpp"

#include <algorithm>

#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {

ChoiceTable candidate_table(const Preprocessing& preprocessing, const NeighbourLists& lists,
                            const Parameters& parameters) {
  const int n = preprocessing.size();
  if (*parameters.candidates == 0) return ChoiceTable::complete(n, n);
  const int width = std::min(*parameters.candidates, n - 1);
  const NeighbourLists nearest =
      width > lists.width() ? preprocessing.proximity().nearest(width, parameters.threads) : lists;
  std::vector<std::int32_t> targets;
  for (int node = 0; node < n; ++node) {
    const auto own = lists.of(node);
    targets.insert(targets.end(), own.begin(), own.end());
    for (const int other : nearest.of(node)) {
      if (std::count(own.begin(), own.end(), other) == 0) targets.push_back(other);
    }
    targets.resize(static_cast<std::size_t>(node + 1) * width);
  }
  return ChoiceTable::listed(n, n, width, targets);
}

ChoiceTable assignment_table(const Preprocessing& preprocessing, const Parameters& parameters) {
  const int width = preprocessing.candidate_lists().width();
  Metric metric(preprocessing.metric().shared_instance(), parameters.threads);
  const Relaxation assignment = solve_assignment(metric, {});
  if (assignment.tour.empty())
    return candidate_table(
        preprocessing, preprocessing.proximity().nearest(width, parameters.threads), parameters);
  metric.add_potentials(assignment.leave, assignment.enter);
  return candidate_table(preprocessing, shortest_arcs(metric, width, parameters.threads),
                         parameters);
}

void carry_levels(const Trails& from, bool undirected, Trails& to) {
  const auto level = [&](int a, int b) {
    const int slot = from.table().slot_of(a, b);
    return slot < 0 ? MemeticTuning::kUnusedTrail : from.row(a)[slot];
  };
  for (int node = 0; node < to.table().rows(); ++node) {
    for (int slot = 0; slot < to.table().width(); ++slot) {
      const int other = to.table().target(node, slot);
      to.row(node)[slot] = std::max(level(node, other), undirected ? level(other, node) : 0);
    }
  }
}

}  // namespace atta::tour
