#include "colonies/network/moves/completion.hpp"

#include <numeric>

#include "colonies/network/moves/assignment.hpp"
#include "colonies/network/moves/kernel.hpp"
#include "colonies/network/moves/slope_scaling.hpp"
#include "colonies/network/moves/subproblem.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

Valuation complete(const Preprocessing& preprocessing, Branch set, Relaxation& relaxation,
                   Random& random, const Guide& guide, double move_seconds,
                   const Deadline& deadline) {
  using Tuning = CompletionTuning;
  const Program& program = preprocessing.program;
  const Valuation sites = with_sites(program, set.statuses);
  Valuation favoured = sites;
  Valuation sure = sites;
  for (const auto& [gate, share] :
       scale_slopes(program, relaxation, set, random, guide,
                    deadline.portion(0.5).within(Tuning::kMovesForGates * move_seconds))) {
    favoured.values.push_back({gate, 1});
    if (share >= Tuning::kSureShare && program.columns[gate].upper == 1 &&
        program.columns[gate].weight == 0)
      sure.values.push_back({gate, 1});
  }
  Kernel kernel{program,
                relaxation.regrets(),
                set.statuses,
                favoured,
                Tuning::kBreadth,
                0,
                Tuning::kMargin * preprocessing.unit_cost,
                {},
                &guide.appeals};
  // Where other sites could open, those are the likelier cure.
  const bool is_last_resort =
      !preprocessing.has_free_sites() || std::ranges::count(set.statuses, Status::kFree) > 0;
  const int widenings = is_last_resort ? Tuning::kMostWidenings : Tuning::kWidenings;
  const auto subproblem = [&](const Kernel& own, int first_head, const Valuation& base) {
    std::vector<int> heads(program.heads.size() - first_head);
    std::iota(heads.begin(), heads.end(), first_head);
    const auto is_sure = [&](const Column& gate) { return base[program.number_of(gate)] > 0; };
    return Subproblem(
        *preprocessing.network, program, base,
        {own.arcs_behind(std::move(heads)), set.statuses, preprocessing.root.bound, is_sure});
  };
  const int careful_trials = guide.has_plan() ? RoundingTuning::kCarefulTrials : 0;
  if (preprocessing.bundles >= AssignmentTuning::kLeastBundles &&
      std::ranges::count(set.statuses, Status::kFree) == 0) {
    const std::vector<int> assigned = assign_orders(preprocessing, set, relaxation.regrets(),
                                                    guide.appeals, random, deadline.portion(0.5));
    Kernel narrow = kernel;
    narrow.admits = [&](const Column& arc) {
      return arc.kind != Column::kBundle ||
             std::ranges::binary_search(assigned, program.number_of(arc));
    };
    for (int widening = 0; widening < 2 && !assigned.empty(); ++widening, narrow.widen()) {
      const Valuation found = subproblem(narrow, program.first_order, sure)
                                  .dive(favoured, careful_trials, deadline)
                                  .found;
      if (found.cost < kInfinity) return found;
    }
    // So many bundles take HiGHS long, and other sites are the likelier cure.
    if (!guide.is_in_need && assigned.empty()) return {};
  }
  int tried = 0;
  for (int widening = 0; widening <= widenings && !deadline.expired(); ++widening) {
    // Least loads and stocks can call for goods that no order draws.
    const Subproblem part =
        subproblem(kernel, widening < 2 ? program.first_order : 0, widening < 2 ? sure : sites);
    kernel.widen();
    if (std::exchange(tried, part.columns()) == part.columns() && widening > 2) continue;
    const Subproblem::Rounded dived = part.dive(favoured, careful_trials, deadline);
    if (dived.found.cost < kInfinity) return dived.found;
    if (!dived.is_possible || widening == 0) continue;
    const Deadline limit =
        deadline.within((guide.has_plan() ? 1 : Tuning::kMovesForAnyPlan) * move_seconds);
    const Subproblem::Outcome solved = part.solve({}, {limit, Tuning::kNodes, Tuning::kGap, true});
    if (solved.bound < kInfinity) return solved.found;
  }
  return {};
}

}  // namespace atta::network
