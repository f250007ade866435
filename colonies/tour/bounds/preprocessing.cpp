#include "colonies/tour/bounds/preprocessing.hpp"

#include <algorithm>
#include <utility>

#include "colonies/tour/bounds/dynamic_programming.hpp"
#include "colonies/tour/bounds/infeasibility.hpp"
#include "colonies/tour/bounds/near_symmetry.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/bounds/subtour_branching.hpp"
#include "colonies/tour/tuning.hpp"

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

Preprocessing::Preprocessing(std::shared_ptr<const Instance> instance, int threads,
                             const Deadline& deadline)
    : metric_(std::move(instance), threads), proximity_(metric_) {
  candidate_lists_ =
      proximity_.nearest(std::min(PreprocessingTuning::kCandidateArcs, size() - 1), threads);
  bound_.infeasibility = find_infeasibility(metric_.instance());

  // Missing arcs are worth more time, since only this can prove every infeasibility.
  if (size() <= (metric_.instance().has_forbidden_arcs()
                     ? PreprocessingTuning::kMostExactNodesIfSparse
                     : PreprocessingTuning::kMostExactNodes)) {
    tour_ = shortest_tour(metric_);
    raise_bound(metric_.tour_length(tour_));
  } else if (!bound_.infeasible()) {
    relax(threads, deadline);
  }
  for (int node = 0; node < size(); ++node) {
    for (const int other : candidate_lists_.of(node))
      candidate_lengths_.push_back(metric_(node, other));
  }
}

void Preprocessing::relax(int threads, const Deadline& deadline) {
  if (proximity_.is_exact()) raise_bound(nearest_arcs_bound(metric_, candidate_lists_));
  if (metric_.symmetric() && instance().has_forbidden_arcs()) {
    const auto assignment =
        solve_assignment(metric_, deadline.portion(PreprocessingTuning::kShareForSparseAssignment))
            .bound;
    if (assignment) raise_bound(*assignment);
  }
  Relaxation relaxation =
      metric_.symmetric()
          ? ascend_held_karp(metric_, proximity_, candidate_lists_, deadline, threads)
          : relax_asymmetric(threads, deadline);
  if (!relaxation.bound) return;
  raise_bound(*relaxation.bound);
  if (bound_.infeasible()) return;
  const bool reverses = is_nearly_symmetric(metric_, relaxation);
  if (reverses) forget_directions(relaxation);
  metric_.add_potentials(relaxation.leave, relaxation.enter);
  tour_ = std::move(relaxation.tour);
  if (relaxation.candidate_lists) {
    candidate_lists_ = std::move(*relaxation.candidate_lists);
  } else if (!tour_.empty()) {
    candidate_lists_ = shortest_arcs(metric_, candidate_lists_.width(), threads);
  }
  if (reverses) two_way_lengths_.emplace(metric_, candidate_lists_);
}

Relaxation Preprocessing::relax_asymmetric(int threads, const Deadline& deadline) const {
  Relaxation assignment;
  // Even a weak assignment can show that the arcs allow no tour.
  const bool is_futile =
      pairs_up_nodes(metric_, candidate_lists_) && !instance().has_forbidden_arcs();
  if (metric_.has_matrix() && !is_futile)
    assignment =
        solve_assignment(metric_, deadline.portion(PreprocessingTuning::kShareForAssignment));
  if (assignment.bound && !metric_.feasible(*assignment.bound)) return assignment;
  if (assignment.tour.empty())
    return ascend_directed_held_karp(metric_, proximity_, candidate_lists_, std::move(assignment),
                                     deadline, threads);
  BoundedTour branched =
      branch_on_subtours(metric_, assignment, deadline.portion(SubtourBranchingTuning::kShare));
  const Length length = metric_.tour_length(branched.tour);
  Relaxation result = length == branched.bound
                          ? std::move(assignment)
                          : ascend_directed_held_karp(metric_, proximity_, candidate_lists_,
                                                      std::move(assignment), deadline, threads);
  result.bound = std::max(*result.bound, branched.bound);
  if (length < metric_.tour_length(result.tour)) result.tour = std::move(branched.tour);
  return result;
}

Bound Preprocessing::bound(double best_cost) const {
  constexpr double kLargestSlack = 1e-4;
  const double rounding = std::min((size() + 2) * metric_.cost_per_length(), kLargestSlack);
  return best_cost - bound_.value <= rounding ? Bound{best_cost} : bound_;
}

void Preprocessing::raise_bound(Length length) {
  if (metric_.feasible(length)) {
    bound_.value = std::max(bound_.value, metric_.least_cost(length));
  } else if (!bound_.infeasible()) {
    bound_.infeasibility = "every way of visiting all nodes once needs an arc that is missing";
  }
}

}  // namespace atta::tour
