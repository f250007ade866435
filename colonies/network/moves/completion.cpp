#include "colonies/network/moves/completion.hpp"

#include <numeric>

#include "colonies/network/moves/assignment.hpp"
#include "colonies/network/moves/kernel.hpp"
#include "colonies/network/moves/slope_scaling.hpp"
#include "colonies/network/moves/subproblem.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

namespace {

class Completion {
  using Tuning = CompletionTuning;

 public:
  Completion(const Preprocessing& preprocessing, const Branch& set, const Guide& guide,
             const Deadline& deadline)
      : preprocessing_(preprocessing),
        program_(preprocessing.program),
        set_(set),
        guide_(guide),
        deadline_(deadline),
        sites_(with_sites(program_, set.statuses)),
        favoured_(sites_),
        sure_(sites_),
        firm_(sites_) {}

  /// See `scale_slopes`.
  void favour(std::span<const Valuation::Value> gates) {
    for (const auto& [gate, share] : gates) {
      const Column& own = program_.columns[gate];
      favoured_.values.push_back({gate, 1});
      least_flows_ += own.weight > 0 ? 1 : 0;
      if (own.upper != 1 || share < (own.weight > 0 ? Tuning::kFirmShare : Tuning::kSureShare))
        continue;
      firm_.values.push_back({gate, 1});
      if (own.weight == 0) sure_.values.push_back({gate, 1});
    }
  }

  Kernel kernel(std::span<const float> regrets) const {
    return {program_,
            regrets,
            set_.statuses,
            favoured_,
            Tuning::kBreadth,
            0,
            Tuning::kMargin * preprocessing_.unit_cost,
            {},
            &guide_.appeals};
  }

  /// Leaves HiGHS little to round: the bundles are the assigned ones, if there are any. And of many
  /// lanes with a least flow, it first tries just those that nearly reach it.
  Valuation with_few_choices(Kernel kernel, std::span<const int> assigned) const {
    const auto is_assigned = [&](const Column& arc) {
      return arc.kind != Column::kBundle || assigned.empty() ||
             std::ranges::binary_search(assigned, program_.number_of(arc));
    };
    if (least_flows_ >= Tuning::kManyLeastFlows) {
      Kernel strict{
          program_,
          kernel.regrets,
          set_.statuses,
          firm_,
          Tuning::kFirmBreadth,
          1,
          kernel.margin,
          [&](const Column& arc) {
            return is_assigned(arc) &&
                   (arc.gate < 0 || program_.columns[arc.gate].weight == 0 || firm_[arc.gate] > 0);
          },
          kernel.appeals};
      if (Valuation found = dive(subproblem(strict, program_.first_order, sure_),
                                 Tuning::kFirmSubsidy * preprocessing_.unit_cost)
                                .found;
          found.cost < kInfinity)
        return found;
    }
    kernel.admits = is_assigned;
    for (int widening = 0; widening < 2 && !assigned.empty(); ++widening, kernel.widen()) {
      if (Valuation found = dive(subproblem(kernel, program_.first_order, sure_)).found;
          found.cost < kInfinity)
        return found;
    }
    return {};
  }

  /// Among ever more arcs, by rounding, or else by branch and bound.
  Valuation with_all_choices(Kernel kernel, double move_seconds) const {
    // Where other sites could open, those are the likelier cure.
    const bool is_last_resort =
        !preprocessing_.has_free_sites() || std::ranges::count(set_.statuses, Status::kFree) > 0;
    const int widenings = is_last_resort ? Tuning::kMostWidenings : Tuning::kWidenings;
    int tried = 0;
    for (int widening = 0; widening <= widenings && !deadline_.expired();
         ++widening, kernel.widen()) {
      // Least loads and stocks can call for goods that no order draws.
      const Subproblem part = widening < 2 ? subproblem(kernel, program_.first_order, sure_)
                                           : subproblem(kernel, 0, sites_);
      if (std::exchange(tried, part.columns()) == part.columns() && widening > 2) continue;
      const Subproblem::Rounded dived = dive(part);
      if (dived.found.cost < kInfinity) return dived.found;
      if (!dived.is_possible || widening == 0) continue;
      const Deadline limit =
          deadline_.within((guide_.has_plan() ? 1 : Tuning::kMovesForAnyPlan) * move_seconds);
      const Subproblem::Outcome solved =
          part.solve({}, {limit, Tuning::kNodes, Tuning::kGap, true});
      if (solved.bound < kInfinity) return solved.found;
    }
    return {};
  }

 private:
  Subproblem subproblem(const Kernel& kernel, int first_head, const Valuation& base) const {
    std::vector<int> heads(program_.heads.size() - first_head);
    std::iota(heads.begin(), heads.end(), first_head);
    const auto is_pinned = [&](const Column& gate) { return base[program_.number_of(gate)] > 0; };
    return {*preprocessing_.network,
            program_,
            base,
            {kernel.arcs_behind(std::move(heads)), set_.statuses, preprocessing_.root.bound,
             is_pinned}};
  }

  Subproblem::Rounded dive(const Subproblem& part, double subsidy = 0) const {
    return part.dive(favoured_, guide_.has_plan() ? RoundingTuning::kCarefulTrials : 0, deadline_,
                     subsidy);
  }

  const Preprocessing& preprocessing_;
  const Program& program_;
  const Branch& set_;
  const Guide& guide_;
  const Deadline& deadline_;
  Valuation sites_;  ///< the other three have these too
  Valuation favoured_;
  Valuation sure_;  ///< the gates that stay open
  Valuation firm_;  ///< with the lanes that nearly have their least flows
  int least_flows_ = 0;
};

}  // namespace

Valuation complete(const Preprocessing& preprocessing, Branch set, Relaxation& relaxation,
                   Random& random, const Guide& guide, double move_seconds,
                   const Deadline& deadline) {
  const bool assigns =
      preprocessing.has_many_bundles() && std::ranges::count(set.statuses, Status::kFree) == 0;
  std::vector<int> assigned;
  // So many bundles take HiGHS long, and other sites are the likelier cure if annealing fails.
  const auto fails_to_assign = [&] {
    if (assigns)
      assigned = assign_orders(preprocessing, set, relaxation.regrets(), guide.appeals, random,
                               deadline.portion(0.5));
    return assigns && assigned.empty() && !guide.is_in_need;
  };
  if (fails_to_assign()) return {};
  Completion completion(preprocessing, set, guide, deadline);
  if (!relaxation.gated_flows().empty()) {
    completion.favour(scale_slopes(
        preprocessing.program, relaxation, set, random, guide,
        deadline.portion(0.5).within(CompletionTuning::kMovesForGates * move_seconds)));
    // The gates have changed what suits each order.
    const std::vector<int> earlier = assigned;
    if (fails_to_assign()) assigned = earlier;
  }
  const Kernel kernel = completion.kernel(relaxation.regrets());
  const Valuation found = completion.with_few_choices(kernel, assigned);
  return found.cost < kInfinity ? found : completion.with_all_choices(kernel, move_seconds);
}

}  // namespace atta::network
