#include "colonies/network/moves/completion.hpp"

#include <numeric>

#include "colonies/network/moves/kernel.hpp"
#include "colonies/network/moves/slope_scaling.hpp"
#include "colonies/network/moves/subproblem.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

Valuation complete(const Preprocessing& preprocessing, const Branch& set, Relaxation& relaxation,
                   Random& random, const Valuation& guide, double move_seconds,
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
                Tuning::kMargin * preprocessing.unit_cost};
  // Where other sites could open, those are the likelier cure.
  const bool is_last_resort =
      !preprocessing.has_free_sites() || std::ranges::count(set.statuses, Status::kFree) > 0;
  const int widenings = is_last_resort ? Tuning::kMostWidenings : Tuning::kWidenings;
  std::size_t tried = 0;
  for (int widening = 0; widening <= widenings && !deadline.expired(); ++widening) {
    // Least loads and stocks can call for goods that no order draws.
    const int first = widening < 2 ? program.first_order : 0;
    std::vector<int> heads(program.heads.size() - first);
    std::iota(heads.begin(), heads.end(), first);
    std::vector<int> arcs = kernel.arcs_behind(std::move(heads));
    kernel.margin *= 3;
    kernel.breadth = 2 * kernel.breadth + 1;
    kernel.ventures = 2 * kernel.ventures + 1;
    if (std::exchange(tried, arcs.size()) == arcs.size() && widening > 2) continue;

    const Valuation& base = widening < 2 ? sure : sites;
    const auto is_sure = [&](const Column& gate) { return base[program.number_of(gate)] > 0; };
    const Subproblem part(*preprocessing.network, program, base,
                          {std::move(arcs), set.statuses, preprocessing.root.bound, is_sure});
    const Subproblem::Rounded dived =
        part.dive(favoured, guide.values.empty() ? 0 : RoundingTuning::kCarefulTrials, deadline);
    if (dived.found.cost < kInfinity) return dived.found;
    if (!dived.is_possible || widening == 0) continue;
    const Deadline limit =
        deadline.within((guide.values.empty() ? Tuning::kMovesForAnyPlan : 1) * move_seconds);
    const Subproblem::Outcome solved = part.solve({}, {limit, Tuning::kNodes, Tuning::kGap, true});
    if (solved.bound < kInfinity) return solved.found;
  }
  return {};
}

}  // namespace atta::network
