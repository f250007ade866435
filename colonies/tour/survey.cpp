#include "colonies/tour/survey.hpp"

#include <algorithm>
#include <utility>

#include "colonies/tour/exact.hpp"
#include "colonies/tour/obstacles.hpp"
#include "colonies/tour/relaxation.hpp"

namespace atta::tour {

namespace {

/// Every node is left by one arc, or for symmetric costs touched by two edges. Weak, but free.
Length nearest_arcs_bound(const Metric& metric, const NeighbourLists& nearest) {
  Length twice = 0;
  for (int node = 0; node < metric.size(); ++node) {
    twice += metric(node, nearest.of(node)[0]) +
             metric(node, nearest.of(node)[metric.symmetric() ? 1 : 0]);
  }
  return twice >> 1;
}

}  // namespace

Survey::Survey(std::shared_ptr<const Instance> instance, int threads, const Deadline& deadline)
    : metric_(std::move(instance), threads), proximity_(metric_) {
  constexpr int kPromisingArcs = 8;
  promising_ = proximity_.nearest(std::min(kPromisingArcs, size() - 1), threads);
  bound_.infeasibility = find_obstacle(metric_.instance());

  // Missing arcs are worth more time, since only this can prove every infeasibility.
  if (size() <= (metric_.instance().has_forbidden_arcs() ? 16 : 12)) {
    tour_ = shortest_tour(metric_);
    raise_bound(metric_.tour_length(tour_));
  } else if (!bound_.infeasible()) {
    relax(threads, deadline);
  }
  for (int node = 0; node < size(); ++node) {
    for (const int other : promising_.of(node)) promising_lengths_.push_back(metric_(node, other));
  }
}

void Survey::relax(int threads, const Deadline& deadline) {
  if (proximity_.is_exact()) raise_bound(nearest_arcs_bound(metric_, promising_));
  if (metric_.symmetric() && instance().has_forbidden_arcs()) {
    const auto assignment = solve_assignment(metric_, deadline.portion(0.5)).bound;
    if (assignment) raise_bound(*assignment);
  }
  Relaxation relaxation = metric_.symmetric()
                              ? ascend_held_karp(metric_, proximity_, promising_, deadline, threads)
                              : solve_assignment(metric_, deadline.portion(0.6));
  if (!relaxation.bound) return;
  raise_bound(*relaxation.bound);
  if (bound_.infeasible()) return;
  metric_.add_potentials(relaxation.leave, relaxation.enter);
  tour_ = std::move(relaxation.tour);
  if (relaxation.promising) {
    promising_ = std::move(*relaxation.promising);
  } else if (!tour_.empty()) {
    promising_ = shortest_arcs(metric_, promising_.width(), threads);
  }
}

void Survey::raise_bound(Length length) {
  if (metric_.feasible(length)) {
    bound_.value = std::max(bound_.value, metric_.least_cost(length));
  } else if (!bound_.infeasible()) {
    bound_.infeasibility = "every way of visiting all nodes once needs an arc that is missing";
  }
}

}  // namespace atta::tour
